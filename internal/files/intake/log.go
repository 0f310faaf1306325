package intake

import (
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/network"
)

// A Log collects what a reader has to say besides its result. A nil Log drops it.
type Log struct {
	Notes    []string // choices that the reader made
	Warnings []string // things that may be mistakes
}

const maxMessages = 40

// Note records a choice. The line may be 0.
func (l *Log) Note(file string, line int, format string, args ...any) {
	if l != nil {
		l.Notes = add(l.Notes, file, line, format, args)
	}
}

// Warn records something that may be a mistake. The line may be 0.
func (l *Log) Warn(file string, line int, format string, args ...any) {
	if l != nil {
		l.Warnings = add(l.Warnings, file, line, format, args)
	}
}

func add(messages []string, file string, line int, format string, args []any) []string {
	switch {
	case len(messages) > maxMessages:
		return messages
	case len(messages) == maxMessages:
		return append(messages, "further messages are left out")
	}
	if message := At(file, line, fmt.Errorf(format, args...)).Error(); !slices.Contains(messages, message) {
		return append(messages, message)
	}
	return messages
}

// At puts a place before an error: "links.csv:17: ...". It returns nil for nil.
func At(file string, line int, err error) error {
	if err == nil || (file == "" && line == 0) {
		return err
	}
	return fmt.Errorf("%s: %w", network.Origin{File: file, Line: line}, err)
}

// Count writes a number with its noun: "1 link", "2 links".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Clip shortens a user's text for a message.
func Clip(text string) string {
	const longest = 60
	count := 0
	for at := range text {
		if count++; count > longest {
			return text[:at] + "…"
		}
	}
	return text
}
