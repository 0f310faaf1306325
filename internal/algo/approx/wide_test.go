package approx

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func (a wide) big() *big.Int {
	n := new(big.Int).Lsh(big.NewInt(a.hi), 64)
	return n.Add(n, new(big.Int).SetUint64(a.lo))
}

func TestWideAgreesWithBigIntegers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	random := func() int64 { return int64(rng.Uint64()) >> (1 + rng.IntN(63)) }
	for range 5000 {
		a, b, divisor := random(), random(), 1+rng.Int64N(1<<rng.IntN(62))
		x, y := mul(a, b), mul(random(), random())
		check := func(name string, got wide, want *big.Int) {
			if got.big().Cmp(want) != 0 {
				t.Fatalf("%s of %v and %v (divisor %d) is %v, want %v", name, x.big(), y.big(), divisor, got.big(), want)
			}
		}
		check("mul", x, new(big.Int).Mul(big.NewInt(a), big.NewInt(b)))
		check("add", x.add(y), new(big.Int).Add(x.big(), y.big()))
		check("sub", x.sub(y), new(big.Int).Sub(x.big(), y.big()))
		if x.hi >= 0 {
			check("div", x.div(divisor), new(big.Int).Div(x.big(), big.NewInt(divisor)))
		}
		if x.less(y) != (x.big().Cmp(y.big()) < 0) {
			t.Fatalf("%v < %v is %v", x.big(), y.big(), x.less(y))
		}
	}
}
