package cli

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"
)

// parsed returns a flag that stores what parse makes of its text. The flag's
// usage names the value in backquotes, and states its default.
func parsed[T any](into *T, parse func(string) (T, error)) pflag.Value {
	return &textValue{set: func(text string) (err error) {
		*into, err = parse(text)
		return err
	}}
}

// A textValue is a flag that a function reads.
type textValue struct {
	set  func(string) error
	kind string // what the help calls the value; "bool" if it takes none
	text string
}

func (v *textValue) String() string { return v.text }
func (v *textValue) Type() string   { return v.kind }

func (v *textValue) Set(text string) error {
	v.text = text
	return v.set(text)
}

func parsePositive(text string) (int, error) {
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil || n < 1 {
		return 0, fmt.Errorf("%q is not a whole number of 1 or more", text)
	}
	return int(n), nil
}

func parseEpsilon(text string) (float64, error) {
	const largest = 1e9
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v > 0 && v < largest) {
		return 0, fmt.Errorf("%q is not a number above 0, such as 0.1", text)
	}
	return v, nil
}

// parseTimeLimit reads a duration. A bare number is seconds.
func parseTimeLimit(text string) (time.Duration, error) {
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
