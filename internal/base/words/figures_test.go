package words

import (
	"testing"
	"time"
)

func TestFigures(t *testing.T) {
	tenth := 0.1
	for _, c := range [][2]string{
		{Number(tenth + 0.2), "0.3"},
		{Number(8589934590), "8589934590"},
		{Millis(4250 * time.Microsecond), "4.250 ms"},
		{Millis(-time.Microsecond), "-0.001 ms"},
		{string(Seconds(0.0000123)), "12.3 µs"},
		{string(Seconds(2.5)), "2.50 s"},
		{Printable("a\x1b[2J\nb"), "a\uFFFD[2J b"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestFiguresOfPictures(t *testing.T) {
	for _, c := range [][2]string{
		{Grouped(0), "0"},
		{Grouped(1234567.5), "1,234,567.5"},
		{Grouped(-1000), "-1,000"},
		{Grouped(0.1 + 0.2), "0.3"},
		{Grouped(0.00012345), "0.000123"},
		{Share(0.8), "80%"},
		{Share(0.99998), "99.9%"},
		{Share(1.0002), "100.02%"},
		{Share(0.0001), "0.01%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
