package function

import (
	"math/bits"

	"aigsh/engine/internal/base/random"
)

// A residue is a number modulo a prime.
type residue uint64

const prime = 1<<61 - 1

func (a residue) plus(b residue) residue  { return (a + b) % prime }
func (a residue) minus(b residue) residue { return (a + prime - b) % prime }

func (a residue) times(b residue) residue {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return residue((high<<3|low>>61)+low&prime) % prime
}

// inverse goes by Fermat's little theorem.
func (a residue) inverse() residue {
	result := residue(1)
	for exponent := uint64(prime - 2); exponent > 0; exponent >>= 1 {
		if exponent&1 != 0 {
			result = result.times(a)
		}
		a = a.times(a)
	}
	return result
}

// randomPoint returns the same values on every call.
func randomPoint(variables int) []residue {
	rng, point := random.New(1), make([]residue, variables)
	for v := range point {
		point[v] = residue(rng.Uint64() % prime)
	}
	return point
}

// A polynomial is the one that agrees with a function on 0s and 1s and has no variable squared: a node
// of the diagram is x high + (1 - x) low. Two that differ do so at nearly every point (Blum,
// Chandra and Wegman, 1980), so one random point tells much. What it tells is then proved.
type polynomial Graph

func (f *Function) polynomial() polynomial { return polynomial(graphOf(f.m, false, f.ref)) }

// gradient returns the derivative by each variable at a point.
func (p polynomial) gradient(point []residue) []residue {
	values, weights := make([]residue, len(p.Nodes)), make([]residue, len(p.Nodes))
	values[One], weights[p.Roots[0].To] = 1, 1
	for i := One + 1; i < len(p.Nodes); i++ {
		n := p.Nodes[i]
		step := values[n.High.To].minus(values[n.Low.To])
		values[i] = values[n.Low.To].plus(point[n.Variable].times(step))
	}
	gradient := make([]residue, len(point))
	for i := len(p.Nodes) - 1; i > One; i-- {
		n := p.Nodes[i]
		step := values[n.High.To].minus(values[n.Low.To])
		gradient[n.Variable] = gradient[n.Variable].plus(weights[i].times(step))
		share := weights[i].times(point[n.Variable])
		weights[n.High.To] = weights[n.High.To].plus(share)
		weights[n.Low.To] = weights[n.Low.To].plus(weights[i].minus(share))
	}
	return gradient
}
