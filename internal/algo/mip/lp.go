package mip

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
)

type term struct {
	factor   float64
	variable string
}

// A sum is a linear expression. A variable may come more than once.
type sum []term

func (s sum) times(factor float64) sum {
	scaled := make(sum, len(s))
	for i, t := range s {
		scaled[i] = term{t.factor * factor, t.variable}
	}
	return scaled
}

// A program gathers the sections of a file in the CPLEX LP format.
type program struct {
	comments, rows, bounds, binaries, integers bytes.Buffer

	objective sum
	count     int
}

// zero is a variable fixed at 0, since the format has no empty expression.
const zero = "zero"

// commentf adds a comment of ASCII text, in lines that every reader accepts.
func (p *program) commentf(format string, args ...any) {
	const width = 200
	for text := fmt.Sprintf(format, args...); text != ""; text = text[min(width, len(text)):] {
		fmt.Fprintf(&p.comments, "\\ %.*s\n", width, text)
	}
}

func (p *program) binary(format string, args ...any) string {
	name := fmt.Sprintf(format, args...)
	fmt.Fprintln(&p.binaries, "", name)
	return name
}

// integer adds a variable that is a whole number from 0 up.
func (p *program) integer(format string, args ...any) string {
	name := fmt.Sprintf(format, args...)
	if p.integers.Len() == 0 {
		fmt.Fprintln(&p.integers, "General")
	}
	fmt.Fprintln(&p.integers, "", name)
	return name
}

// require adds a row. Its name is kind and a number.
func (p *program) require(kind string, left sum, relation string, right float64) {
	p.count++
	fmt.Fprintf(&p.rows, " %s_%d:%s %s %s\n", kind, p.count, left, relation, decimal.Format(right))
}

// String writes each variable once, a few to a line.
func (s sum) String() string {
	const perLine = 6
	factors := make(map[string]float64, len(s))
	for _, t := range s {
		factors[t.variable] += t.factor
	}
	var out strings.Builder
	written := 0
	for _, t := range s {
		factor := factors[t.variable]
		if factor == 0 {
			continue
		}
		delete(factors, t.variable)
		written++
		if written > 1 && written%perLine == 1 {
			out.WriteString("\n  ")
		}
		if factor < 0 {
			out.WriteString(" - ")
		} else {
			out.WriteString(" + ")
		}
		if math.Abs(factor) != 1 {
			out.WriteString(decimal.Format(math.Abs(factor)) + " ")
		}
		out.WriteString(t.variable)
	}
	if written == 0 {
		return " " + zero
	}
	return out.String()
}

func (p *program) write(w io.Writer) error {
	p.require(zero, nil, "=", 0)
	_, err := fmt.Fprintf(w, "%sMinimize\n value:%s\nSubject To\n%sBounds\n %s = 0\n%sBinary\n%s%sEnd\n",
		&p.comments, p.objective, &p.rows, zero, &p.bounds, &p.binaries, &p.integers)
	return err
}
