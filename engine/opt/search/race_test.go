package search_test

import (
	"math/bits"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/search"
)

func TestEveryGoalGainsFromStructure(t *testing.T) {
	product := testkit.Table(10, 10, 1, func(x int) int { return x & 31 * (x >> 5) })
	sorter := testkit.Table(10, 10, 1, func(x int) int { return 1<<bits.OnesCount(uint(x)) - 1 })
	for _, c := range []struct {
		net          *aig.Network
		goal         estimate.Cost
		effort       float64
		ands, levels int
	}{{product, estimate.Area, 0, 155, 40}, {product, estimate.Power, 0, 160, 40}, {sorter, estimate.Area, 0.1, 60, 30}, {sorter, estimate.Delay, 0.3, 135, 10}} {
		opt := search.Options{Goal: c.goal, Effort: c.effort, Delay: search.Unlimited(), Power: search.Unlimited()}
		got, _, _ := search.AIG(t.Context(), c.net, opt)
		if testkit.AssertEquivalent(t, c.net, got); got.NumAnds() > c.ands || got.Depth() > c.levels {
			t.Errorf("for %s, %d ANDs became %d, in %d levels", c.goal, c.net.NumAnds(), got.NumAnds(), got.Depth())
		}
	}
}
