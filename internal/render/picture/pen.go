package picture

import (
	"fmt"
	"math"

	"github.com/paulmach/orb"
)

// A pen builds the data of an SVG path.
type pen struct{ data []byte }

func (p *pen) command(letter byte, points ...orb.Point) *pen {
	p.data = append(p.data, letter)
	for i, at := range points {
		if i > 0 {
			p.data = append(p.data, ' ')
		}
		p.data = append(append(append(p.data, px(at[0])...), ','), px(at[1])...)
	}
	return p
}

func (p *pen) line(points ...orb.Point) *pen { return p.command('M', points...) }

func (p *pen) circle(at orb.Point, r float64) *pen {
	p.command('M', orb.Point{at[0] - r, at[1]})
	r = math.Round(r*10) / 10
	p.data = fmt.Appendf(p.data, "a%[1]g,%[1]g 0 1 0 %[2]g,0a%[1]g,%[1]g 0 1 0 -%[2]g,0", r, 2*r)
	return p
}

// A shape is a symbol on a node or on a point of a plot. page/map.js draws the same ones.
type shape string

// The shapes. A cross comes from CrossNodes.
const (
	Ring        shape = "ring"
	Dot         shape = "dot"
	SmallDot    shape = "small-dot"
	Square      shape = "square"
	SmallSquare shape = "small-square"
	cross       shape = "cross"
	smallCross  shape = "small-cross"
	diamond     shape = "diamond"
	triangle    shape = "triangle"
)

// radius returns half the width of the symbol.
func (s shape) radius() float64 {
	switch s {
	case Ring, cross:
		return 7
	case Square, diamond, triangle:
		return 5
	case smallCross:
		return 4
	case Dot:
		return 3.5
	default:
		return 2.5
	}
}

func (s shape) isCross() bool { return s == cross || s == smallCross }

func (p *pen) symbol(s shape, at orb.Point) *pen {
	var corners []orb.Point
	switch s {
	case Square, SmallSquare:
		corners = []orb.Point{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}
	case diamond:
		corners = []orb.Point{{0, -1.1}, {1.1, 0}, {0, 1.1}, {-1.1, 0}}
	case triangle:
		corners = []orb.Point{{0, -1.1}, {1.1, 0.9}, {-1.1, 0.9}}
	case cross, smallCross:
		corners = []orb.Point{{0, -0.4}, {0.6, -1}, {1, -0.6}, {0.4, 0}, {1, 0.6}, {0.6, 1}, {0, 0.4}, {-0.6, 1}, {-1, 0.6}, {-0.4, 0}, {-1, -0.6}, {-0.6, -1}}
	default:
		return p.circle(at, s.radius())
	}
	for i, c := range corners {
		corners[i] = orb.Point{at[0] + c[0]*s.radius(), at[1] + c[1]*s.radius()}
	}
	return p.line(corners...).command('Z')
}
