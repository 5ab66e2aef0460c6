package anneal

import "aigsh/internal/portable"

// Steering sets the weight of delay under a limit, as a Lagrange multiplier. Too light, and the
// slack goes to the first move that asks; too heavy, and the circuit ends faster than it need be.
// The zero Steering leaves the weight alone.
type Steering struct {
	Due         float64 // the limit
	Least, Most float64 // of the weight; below Least it is 0
}

// gains are changes of the weight's logarithm: at no slack, for each share of lateness or slack, and at most.
type gains struct{ rise, perLateness, mostRise, fall, perSlack, mostFall float64 }

// Adjust returns the next weight within a round: more if the delay is at its limit, and less the more slack there is.
// It rises slowly and falls fast, since a heavy weight speeds up every path, and little of that is won back.
func (s Steering) Adjust(weight, delay float64) float64 {
	const fullness = 0.995
	return s.adjust(weight, delay, fullness, gains{0.1, 2, 0.35, 0.04, 11, 0.7})
}

// AdjustForRound returns the weight for a whole round, within which it cannot be adjusted.
func (s Steering) AdjustForRound(weight, delay float64) float64 {
	const fullness = 0.99
	return s.adjust(weight, delay, fullness, gains{0.8, 40, 2, 0.32, 40, 5.6})
}

// adjust presses from that share of the limit on.
func (s Steering) adjust(weight, delay, fullness float64, g gains) float64 {
	if s.Due == 0 {
		return weight
	}
	if slack := fullness - delay/s.Due; slack >= 0 {
		weight *= portable.Exp(-min(g.mostFall, g.fall+float64(g.perSlack*slack)))
	} else {
		weight = max(s.Least, weight) * portable.Exp(min(g.mostRise, g.rise+float64(g.perLateness*max(0, delay/s.Due-1))))
	}
	if weight < s.Least {
		return 0
	}
	return min(weight, s.Most)
}
