package picture

import "testing"

func TestFigures(t *testing.T) {
	for _, c := range [][2]string{
		{number(0), "0"},
		{number(1234567.5), "1,234,567.5"},
		{number(-1000), "-1,000"},
		{number(0.1 + 0.2), "0.3"},
		{number(0.00012345), "0.000123"},
		{percent(0.8), "80%"},
		{percent(0.99998), "99.9%"},
		{percent(1.0002), "100.02%"},
		{percent(0.0001), "0.01%"},
		{seconds(0.000025), "25 µs"},
		{seconds(2.54), "2.5 s"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
