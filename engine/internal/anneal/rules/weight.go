package rules

import (
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
)

// Weigher ranks a choice. Only those with a positive weight are taken.
type Weigher func(Choice) float64

// Gain weighs a choice by the fall in power or in delay alone.
func Gain(goal estimate.Cost) Weigher {
	return func(c Choice) float64 {
		gain, _ := gainAndLoss(goal, c)
		return gain
	}
}

// Weighted is the logarithm of the weight W of section 6.4: the gain in the
// goal, divided by any loss in the other figure or multiplied by any gain.
// The thesis also weighs moves that lose, but section 6.5 never takes one.
func Weighted(goal estimate.Cost) Weigher {
	return func(c Choice) float64 {
		switch gain, loss := gainAndLoss(goal, c); {
		case gain <= 0:
			return 0
		case loss > 0:
			return gain / loss
		case loss < 0:
			return gain * -loss
		default:
			return gain
		}
	}
}

// WeightedByShares is Weighted as section 8.5 has it, where each change is a
// share of the figure that the network started with.
func WeightedByShares(goal estimate.Cost, power, delay float64) Weigher {
	weigh := Weighted(goal)
	return func(c Choice) float64 {
		c.Power, c.Delay = c.Power/max(power, noChange), c.Delay/max(delay, noChange)
		return weigh(c)
	}
}

func gainAndLoss(goal estimate.Cost, c Choice) (gain, loss float64) {
	if goal == estimate.Delay {
		return -c.Delay, c.Power
	}
	return -c.Power, c.Delay
}

// Tool is an editor with a set of rules and a way to choose among them.
type Tool struct {
	*Editor
	Rules []Rule
	Weigh Weigher

	Tried, Taken int64 // nodes weighed, and rules applied
}

// best returns the heaviest choice at a node; its weight is 0 if none gains.
func (t *Tool) best(node aig.ID) (best Choice, weight float64) {
	t.Tried++
	for _, c := range t.Choices(node, t.Rules...) {
		if w := t.Weigh(c); w > weight {
			best, weight = c, w
		}
	}
	return best, weight
}

// take applies a choice, and returns the node that stands where it was made.
func (t *Tool) take(c Choice) aig.ID {
	t.Taken++
	return t.Take(c)
}
