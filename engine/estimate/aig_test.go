package estimate_test

import (
	"math"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
)

func TestAIGFiguresByHand(t *testing.T) {
	b := aig.NewBuilder(3, 2)
	x := b.And(b.Source(0), b.Source(1).Not())
	y := b.And(x.Not(), b.Source(2))
	net := b.Finish(ports.Anonymous(3, 3), []aig.Lit{x, y.Not(), aig.True})
	got := estimate.AIG(net, activity.Fair(3), estimate.DefaultConditions())
	const delay = (1 + 4.2) + (1 + 4.1) + 1
	const power = 3*0.5 + 2*(2*0.25*0.75) + 2*0.375*0.625
	if got.Ands != 2 || got.Levels != 2 || math.Abs(got.Delay-delay) > 1e-9 || math.Abs(got.Power/power-1) > 0.004 {
		t.Errorf("got %+v, want delay %g and power %g", got, delay, power)
	}
}

func TestEmptyAIG(t *testing.T) {
	net := aig.NewBuilder(0, 0).Finish(ports.Anonymous(0, 1), []aig.Lit{aig.True})
	if got := estimate.AIG(net, activity.Fair(0), estimate.DefaultConditions()); got != (estimate.AIGFigures{}) {
		t.Errorf("got %+v", got)
	}
}

func TestLogicFiguresByHand(t *testing.T) {
	net := &logic.Network{Boundary: ports.Anonymous(2, 1)}
	x := net.Add(logic.Node{Fanins: []logic.Signal{0, 1}, Cover: logic.CoverOf(2, "11")})
	net.Sinks = []logic.Signal{net.Add(logic.Node{Fanins: []logic.Signal{0, x}, Cover: logic.CoverOf(2, "10", "01")})}
	got := estimate.Logic(net, activity.Fair(2))
	const power = 3*0.5 + 0.5 + 2*0.375
	if got.Nodes != 2 || got.Cubes != 3 || got.Literals != 6 || math.Abs(got.Power/power-1) > 0.004 {
		t.Errorf("got %+v, want power %g", got, power)
	}
}
