package job

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/network"
)

// These read the text of an option.

func parseText(text string) (string, error) { return text, nil }

func parseBool(text string) (bool, error) {
	v, err := strconv.ParseBool(text)
	if err != nil {
		return false, fmt.Errorf("%q is not a valid bool", text)
	}
	return v, nil
}

func parseSeed(text string) (uint64, error) {
	v, err := strconv.ParseUint(text, 0, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a whole number of 0 or more", text)
	}
	return v, nil
}

// optionally makes a parser for an option whose absence differs from 0.
func optionally(parse func(string) (float64, error)) func(string) (network.Optional[float64], error) {
	return func(text string) (network.Optional[float64], error) {
		v, err := parse(text)
		return network.Some(v), err
	}
}

// listOf makes a parser for items with commas between them.
func listOf[T any](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) (list []T, err error) {
		for item := range strings.SplitSeq(text, ",") {
			v, err := parse(strings.TrimSpace(item))
			if err != nil {
				return nil, err
			}
			list = append(list, v)
		}
		return list, nil
	}
}

func parseEpsilon(text string) (float64, error) {
	const largest = 1e9
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v > 0 && v < largest) {
		return 0, fmt.Errorf("%q is not a number above 0, such as 0.1", text)
	}
	return v, nil
}
