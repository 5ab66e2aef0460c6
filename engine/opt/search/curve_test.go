package search_test

import (
	"testing"

	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/search"
)

func TestCurveTradesPowerForDelayWithinTheArea(t *testing.T) {
	net, opt := generate.Adder(5), options(estimate.Power, 0.1)
	opt.Area = search.Growth(25)
	points, err := search.Curve(t.Context(), net, 4, opt)
	if err != nil || len(points) < 3 || len(points) > 4 {
		t.Fatalf("%d points, with error %v", len(points), err)
	}
	for i, p := range points {
		testkit.AssertEquivalent(t, net, p.Circuit)
		if p.Area > 1.25*float64(net.NumAnds()) || i > 0 && (p.Delay <= points[i-1].Delay || p.Power >= points[i-1].Power) {
			t.Errorf("point %d of %v is too large, or is beaten", i, points)
		}
	}
}

func TestCurveOfAWireIsOnePoint(t *testing.T) {
	if points, err := search.Curve(t.Context(), generate.And(1), 5, options(estimate.Power, 0.1)); err != nil || len(points) != 1 {
		t.Errorf("points %v, with error %v", points, err)
	}
}
