package main

import (
	"fmt"
	"strings"
)

// header starts a Markdown table. Rows follow as they are measured.
func header(titles ...any) {
	row(titles...)
	fmt.Println("|---|" + strings.Repeat("--:|", len(titles)-1))
}

func row(cells ...any) {
	for _, cell := range cells {
		fmt.Print("| ", cell, " ")
	}
	fmt.Println("|")
}

// threeDigits writes a number to three significant digits, without an exponent.
func threeDigits(v float64) string {
	places := 2
	for limit := 10.0; v >= limit && places > 0; limit *= 10 {
		places--
	}
	return fmt.Sprintf("%.*f", places, v)
}

func duration(seconds float64) string {
	switch {
	case seconds >= 1:
		return threeDigits(seconds) + " s"
	case seconds >= 1e-3:
		return threeDigits(seconds*1e3) + " ms"
	}
	return threeDigits(seconds*1e6) + " µs"
}

func ratio(v float64) string { return threeDigits(v) + " ×" }

func megabytes(bytes int64) string {
	if bytes == 0 {
		return "not measured"
	}
	return threeDigits(float64(bytes)/1e6) + " MB"
}
