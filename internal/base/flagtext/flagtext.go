// Package flagtext reads values as people type them on a command line.
package flagtext

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// Positive reads a whole number of 1 or more.
func Positive(text string) (int, error) {
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil || n < 1 {
		return 0, fmt.Errorf("%q is not a whole number of 1 or more", text)
	}
	return int(n), nil
}

// Time reads a duration above 0. A bare number is seconds.
func Time(text string) (time.Duration, error) {
	compact := strings.TrimSuffix(strings.ReplaceAll(text, " ", ""), "in") // "5 min"
	limit, err := time.ParseDuration(compact)
	if err != nil {
		limit, err = time.ParseDuration(compact + "s")
	}
	if err != nil || limit <= 0 {
		return 0, fmt.Errorf("%q is not a time above 0; write one such as 500ms, 2s or 5m", text)
	}
	return limit, nil
}

// List splits text at its commas. An item in double quotes may hold commas.
func List(text string) []string {
	var items []string
	for more := true; more; {
		var item string
		text = strings.TrimSpace(text)
		if inner, quoted := strings.CutPrefix(text, `"`); quoted && strings.Contains(inner+",", `",`) {
			item, text, _ = strings.Cut(inner+",", `",`)
			text = strings.TrimSuffix(text, ",")
			more = text != ""
		} else {
			item, text, more = strings.Cut(text, ",")
			item = strings.TrimSpace(item)
		}
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}
