package units

import (
	"testing"
	"time"
)

func check[T comparable](t *testing.T, parse func(string) (T, error), good map[string]T, bad ...string) {
	t.Helper()
	for text, want := range good {
		if got, err := parse(text); got != want || err != nil {
			t.Errorf("%q reads as %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range append(bad, "-1", "NaN", "Inf", "many", "0x10") {
		if got, err := parse(text); err == nil {
			t.Errorf("%q reads as %v, want an error", text, got)
		}
	}
}

func TestDelays(t *testing.T) {
	check(t, ParseDelay, map[string]time.Duration{
		"0": 0, "1.001": 1001 * time.Microsecond, " 12 MS ": 12 * time.Millisecond, "800us": 800 * time.Microsecond,
		"800 µs": 800 * time.Microsecond, "0.3s": 300 * time.Millisecond, "1e-3": time.Microsecond,
	}, "", "5 km", "1e300")
	for d, want := range map[time.Duration]string{0: "0", time.Microsecond: "0.001", 1200 * time.Microsecond: "1.2", time.Second: "1000"} {
		if got := Millis(d); got != want {
			t.Errorf("%v is written %q, want %q", d, got, want)
		}
	}
}

func TestOtherValues(t *testing.T) {
	check(t, ParseBandwidth, map[string]float64{"2.5": 2.5, "10G": 10000, "1.1 Gbit/s": 1100, "64 kbps": 0.064}, "10 ms")
	check(t, ParsePercent, map[string]float64{"0.5": 0.5, "100 %": 100}, "101")
	check(t, ParseCount, map[string]int{"0": 0, "2.0": 2}, "2.5")
	check(t, ParseBool, map[string]bool{"TRUE": true, "yes": true, "1": true, "No": false, "0": false, "": false}, "2")
}
