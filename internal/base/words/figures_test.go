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
