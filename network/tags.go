package network

import (
	"slices"
	"strings"
)

// TagFrom returns the spelling of a tag that a link has only in the direction that leaves one of its ends: "leased from Lyon".
func TagFrom(tag, end string) string { return tag + " from " + end }

// TagsFrom returns the tags that count in the direction that leaves one of the link's
// ends: all of Tags as they are spelt, and the plain form of each that is for this direction.
func (l *Link) TagsFrom(end string) []string {
	tags := slices.Clip(l.Tags)
	for _, tag := range l.Tags {
		rest, named := strings.CutSuffix(tag, end)
		if plain, directed := strings.CutSuffix(rest, " from "); named && directed && !slices.Contains(tags, plain) {
			tags = append(tags, plain)
		}
	}
	return tags
}
