package twolevel_test

import (
	"errors"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/logic"
	"aigsh/engine/opt/twolevel"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
)

func minimize(t *testing.T, net *logic.Network, opt twolevel.Options) twolevel.Report {
	t.Helper()
	got, report, err := twolevel.Minimize(t.Context(), net, opt)
	if err != nil {
		t.Fatal(err)
	}
	if result, err := verify.Equivalent(t.Context(), net, got, verify.Options{}); err != nil || result.Verdict != verify.Proved {
		t.Errorf("the result differs outside the don't-cares: %+v, %v", result, err)
	}
	if got.Depth() > 1 {
		t.Errorf("the result has %d levels", got.Depth())
	}
	return report
}

func TestCoversKeepTheFunctionAndExactIsLeast(t *testing.T) {
	for seed := range uint64(30) {
		net := convert.ToLogic(testkit.RandomAIG(seed, testkit.Shape{Inputs: 2 + int(seed)%5, Outputs: 3, Gates: 3 * int(seed)}))
		heuristic, exact := minimize(t, net, twolevel.Options{}), minimize(t, net, twolevel.Options{Exact: true})
		if exact.Cubes > heuristic.Cubes {
			t.Errorf("seed %d: the exact cover has %d cubes, and the other %d", seed, exact.Cubes, heuristic.Cubes)
		}
		if quiet := minimize(t, net, twolevel.Options{Cost: estimate.Power}); quiet.Power > quiet.PowerOfSmallest+1e-9 {
			t.Errorf("seed %d: %+v", seed, quiet)
		}
	}
}

func oneOutput(rows ...string) *logic.Network {
	net := &logic.Network{Boundary: ports.Anonymous(len(rows[0]), 1)}
	node := logic.Node{Cover: logic.CoverOf(len(rows[0]), rows...)}
	for i := range rows[0] {
		node.Fanins = append(node.Fanins, logic.Signal(i))
	}
	net.Sinks = []logic.Signal{net.Add(node)}
	return net
}

func TestDontCaresShrinkACover(t *testing.T) {
	net := oneOutput("000", "111")
	net.DontCare = oneOutput("001", "01-", "110")
	if got := minimize(t, net, twolevel.Options{}); got.Cubes != 2 {
		t.Errorf("%d cubes, want 2", got.Cubes)
	}
	net.DontCare = oneOutput("001", "01-", "110", "10-")
	if got := minimize(t, net, twolevel.Options{}); got.Cubes != 1 {
		t.Errorf("%d cubes, want 1", got.Cubes)
	}
}

// In ab + bc, the cube a'bc is quieter than the prime bc only if a is nearly always 1.
func TestTheLecturesPowerPrime(t *testing.T) {
	for a, wantLiterals := range map[float64]int{0.9: 5, 0.5: 4} {
		stimulus := activity.Independent([]activity.Signal{activity.Memoryless(a), activity.Memoryless(0.5), activity.Memoryless(0.5)})
		got, _, err := twolevel.Minimize(t.Context(), oneOutput("11-", "-11"), twolevel.Options{Cost: estimate.Power, Stimulus: stimulus, Exact: true})
		if err != nil || got.Nodes[0].Cover.NumLiterals() != wantLiterals {
			t.Errorf("with a at %g: %d literals, want %d; error %v", a, got.Nodes[0].Cover.NumLiterals(), wantLiterals, err)
		}
	}
}

func TestAnExplosionIsRefused(t *testing.T) {
	net := convert.ToLogic(generate.Adder(32))
	got, _, err := twolevel.Collapse(t.Context(), net, twolevel.CollapseOptions{})
	if _, refused := errors.AsType[*twolevel.LimitError](err); !refused || got != net {
		t.Errorf("error %v; untouched: %t", err, got == net)
	}
}
