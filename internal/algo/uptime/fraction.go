package uptime

import (
	"bytes"
	"math"
	"math/big"
	"strconv"
)

// A share is a number from 0 to 1 with few digits: units ÷ 10^places.
type share struct {
	units  uint64
	places int
}

// shareOf returns the share that the shortest decimal of a percentage stands for.
func shareOf(percent float64) (s share) {
	var room [32]byte
	digits, exponent, _ := bytes.Cut(strconv.AppendFloat(room[:0], math.Abs(percent), 'e', -1, 64), []byte("e"))
	power, _ := strconv.Atoi(string(exponent))
	s.places = 1 - power
	for _, digit := range digits {
		if digit != '.' {
			s.units, s.places = 10*s.units+uint64(digit-'0'), s.places+1
		}
	}
	return s
}

// rest returns 1 less the share. Subtracting floats would lose most of its digits.
func (s share) rest() float64 {
	const mostPlaces = 19 // of a uint64
	if s.places > mostPlaces {
		return 1 - float64(s.units)*math.Pow10(-s.places)
	}
	whole := uint64(math.Pow10(s.places))
	return float64(whole-s.units) / float64(whole)
}

func (s share) exact() fraction { return fraction{new(big.Int).SetUint64(s.units), s.places} }

// A fraction is an exact decimal, units ÷ 10^places. Unlike a big.Rat, it is never reduced, which takes most of the time.
type fraction struct {
	units  *big.Int
	places int
}

func powerOfTen(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }

// at returns the units at as many places or more.
func (f fraction) at(places int) *big.Int {
	if places == f.places {
		return f.units
	}
	scale := powerOfTen(places - f.places)
	return scale.Mul(scale, f.units)
}

func (f fraction) times(g fraction) fraction {
	return fraction{new(big.Int).Mul(f.units, g.units), f.places + g.places}
}

func (f fraction) plus(g fraction) fraction {
	places := max(f.places, g.places)
	return fraction{new(big.Int).Add(f.at(places), g.at(places)), places}
}

func (f fraction) rest() fraction {
	whole := powerOfTen(f.places)
	return fraction{whole.Sub(whole, f.units), f.places}
}

func (f fraction) atLeast(s share) bool {
	places := max(f.places, s.places)
	return f.at(places).Cmp(s.exact().at(places)) >= 0
}

// nearest returns the float nearest to the fraction times a whole number.
func (f fraction) nearest(factor int64) float64 {
	digits := new(big.Int).Mul(f.units, big.NewInt(factor)).String()
	value, _ := strconv.ParseFloat("0."+digits+"e"+strconv.Itoa(len(digits)-f.places), 64) // It misreads very many digits before a point.
	return value
}

// percent returns the highest percentage that a float can name and that is not above
// the fraction. So a figure that is copied from an answer into a demand is met.
func (f fraction) percent() float64 {
	percent := f.nearest(100)
	if !f.atLeast(shareOf(percent)) {
		return math.Nextafter(percent, 0)
	}
	return percent
}
