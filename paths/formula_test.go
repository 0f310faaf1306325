package paths_test

import (
	"math"
	"strconv"
	"strings"
	"testing"
)

// A formula evaluates the right side of a guarantee, such as "(4 lg k + 3.5)(1+ε)·OPTF".
type formula struct {
	t      *testing.T
	rest   string
	values map[string]float64
}

func evaluate(t *testing.T, text string, values map[string]float64) float64 {
	t.Helper()
	f := formula{t, strings.ReplaceAll(text, " ", ""), values}
	value := f.sum()
	if f.rest != "" {
		t.Fatalf("cannot read %q in %q", f.rest, text)
	}
	return value
}

func (f *formula) take(token string) (ok bool) {
	f.rest, ok = strings.CutPrefix(f.rest, token)
	return ok
}

func (f *formula) sum() float64 {
	value := f.product()
	for f.take("+") {
		value += f.product()
	}
	return value
}

func (f *formula) product() float64 {
	value := f.factor()
	for f.rest != "" && f.rest[0] != '+' && f.rest[0] != ')' {
		if !f.take("/") {
			f.take("·")
			value *= f.factor()
		} else if divisor := f.factor(); divisor != 0 {
			value /= divisor
		} else {
			value = 0 // The term 1/lg k is dropped for k = 1.
		}
	}
	return value
}

func (f *formula) factor() float64 {
	if f.take("(") {
		defer f.take(")")
		return f.sum()
	}
	if f.take("lg") {
		return math.Log2(f.factor())
	}
	for _, name := range []string{"OPTF", "OPT", "D", "B", "p", "k", "ε"} {
		if f.take(name) {
			return f.values[name]
		}
	}
	rest := strings.TrimLeft(f.rest, "0123456789.")
	value, err := strconv.ParseFloat(strings.TrimSuffix(f.rest, rest), 64)
	if err != nil {
		f.t.Fatalf("cannot read %q", f.rest)
	}
	f.rest = rest
	return value
}

func TestFormula(t *testing.T) {
	values := map[string]float64{"k": 4, "ε": 0.5, "OPTF": 10, "OPT": 100, "p": 3, "D": 7}
	for text, want := range map[string]float64{
		"(2 lg k + 3.5 + 1/lg k)(1+ε)·OPTF": 120, "p(p+1)D/2": 42, "(p+1)(1+ε)/2·OPT": 300, "2D(1+1/k)": 17.5,
	} {
		if got := evaluate(t, text, values); got != want {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
}
