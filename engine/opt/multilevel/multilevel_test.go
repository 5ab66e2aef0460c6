package multilevel_test

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/format/eqn"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/logic"
	"aigsh/engine/mapping/lut"
	"aigsh/engine/opt/multilevel"
)

type pass func(context.Context, *logic.Network, multilevel.Options) (*logic.Network, multilevel.Report, error)

func with[O any](run func(context.Context, *logic.Network, O) (*logic.Network, multilevel.Report, error), options func(multilevel.Options) O) pass {
	return func(ctx context.Context, net *logic.Network, o multilevel.Options) (*logic.Network, multilevel.Report, error) {
		return run(ctx, net, options(o))
	}
}

func extracting(o multilevel.Options) multilevel.ExtractOptions {
	return multilevel.ExtractOptions{Options: o}
}

var passes = map[string]pass{
	"sweep": func(ctx context.Context, net *logic.Network, _ multilevel.Options) (*logic.Network, multilevel.Report, error) {
		return multilevel.Sweep(ctx, net)
	},
	"eliminate": with(multilevel.Eliminate, func(o multilevel.Options) multilevel.EliminateOptions {
		return multilevel.EliminateOptions{Options: o, Threshold: 4}
	}),
	"mfs": with(multilevel.Resynthesize, func(o multilevel.Options) multilevel.ResynthesisOptions {
		return multilevel.ResynthesisOptions{Options: o, Glitches: true, Conditions: estimate.DefaultConditions()}
	}),
	"tech_decomp": with(multilevel.DecomposeToGates, func(o multilevel.Options) multilevel.GateOptions { return multilevel.GateOptions{Options: o} }),
	"fx":          with(multilevel.FastExtract, extracting),
	"gkx":         with(multilevel.ExtractKernels, extracting),
	"gcx":         with(multilevel.ExtractCubes, extracting),
	"simplify":    multilevel.Simplify, "full_simplify": multilevel.FullSimplify, "resub": multilevel.Resub,
	"reduce_depth": with(multilevel.ReduceDepth, func(multilevel.Options) multilevel.DepthOptions { return multilevel.DepthOptions{Duplication: 2} }),
	"red_removal": func(ctx context.Context, net *logic.Network, _ multilevel.Options) (*logic.Network, multilevel.Report, error) {
		return multilevel.RemoveRedundancy(ctx, net)
	},
	"factor": multilevel.Factor, "decomp": multilevel.Decompose,
}

func apply(t *testing.T, name string, net *logic.Network, o multilevel.Options) *logic.Network {
	t.Helper()
	got, _, err := passes[name](t.Context(), net, o)
	if err != nil {
		t.Fatal(err)
	}
	testkit.AssertEquivalent(t, net, got)
	return got
}

func TestPassesInAnyOrderKeepTheFunction(t *testing.T) {
	for seed := range uint64(40) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			shape := testkit.Shape{Inputs: 2 + int(seed)/2, Outputs: 5, Latches: int(seed % 2), Gates: 4 * int(seed)}
			net, rng := convert.ToLogic(testkit.RandomAIG(seed, shape)), random.New(seed)
			o := multilevel.Options{Cost: []estimate.Cost{estimate.Area, estimate.Power}[seed/2%2]}
			names := slices.Sorted(maps.Keys(passes))
			random.Shuffle(&rng, names)
			for _, name := range names {
				net = apply(t, name, apply(t, "eliminate", net, o), o)
			}
		})
	}
}

func equations(t *testing.T, text string) *logic.Network {
	t.Helper()
	net, _, err := eqn.Read("example", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func names(net *logic.Network) multilevel.Namer {
	return func(s logic.Signal) string {
		if node := net.Driver(s); node != nil {
			return node.Name
		}
		return net.SourceName(int(s))
	}
}

func literals(net *logic.Network, factored bool) (count int) {
	for i := range net.Nodes {
		_, own := multilevel.Equation(&net.Nodes[i], names(net), factored)
		count += own
	}
	return count
}

func biased(probabilities ...float64) *activity.Stimulus {
	var signals []activity.Signal
	for _, p := range probabilities {
		signals = append(signals, activity.Memoryless(p))
	}
	return activity.Independent(signals)
}

func TestTheLecturesLiteralCounts(t *testing.T) {
	for _, c := range []struct {
		text, pass string
		want       int
	}{
		{"F = a c + a d + b c + b d + e;", "factor", 5 + 2}, // and a literal for each bracket's node
		{"OUTORDER = F G; G = a + b; F = a c + b c + c d;", "resub", 2 + 4},
		{"F1 = a x y + a u w + v z; F2 = b c x y + b c u w + v z;", "gkx", 13},
		{"F = a b c + a b d + a' c' d' + b' c' d';", "decomp", 8},
		{"r = p + a'; s = r + b';", "eliminate", 3},
		{"OUTORDER = y t; t = a b; y = t a + t' a b' c;", "full_simplify", 2 + 3},
	} {
		if got := literals(apply(t, c.pass, equations(t, c.text), multilevel.Options{}), false); got > c.want {
			t.Errorf("%s on %s leaves %d literals, want %d", c.pass, c.text, got, c.want)
		}
	}
}

func kernels(t *testing.T, net *logic.Network, stimulus *activity.Stimulus) map[string]multilevel.Kernel {
	t.Helper()
	found, err := multilevel.Kernels(t.Context(), net, net.Sinks[:1], 100, names(net), stimulus)
	if err != nil {
		t.Fatal(err)
	}
	byCoKernel := map[string]multilevel.Kernel{}
	for _, k := range found {
		byCoKernel[k.CoKernel] = k
	}
	return byCoKernel
}

func TestTheLecturesKernels(t *testing.T) {
	got := kernels(t, equations(t, "INORDER = a b c e f; G = a f + b f + a c e + b c e;"), nil)
	for coKernel, want := range map[string]string{"a": "c e + f", "b": "c e + f", "f": "a + b", "c e": "a + b"} {
		if got[coKernel].Kernel != want {
			t.Errorf("G / %s is %q, want %q", coKernel, got[coKernel].Kernel, want)
		}
	}
}

func TestTheLecturesValueOfAKernel(t *testing.T) {
	net := equations(t, "INORDER = a b c u v w x y z; F1 = a x y + a u w + v z; F2 = b c x y + b c u w + v z;")
	k := kernels(t, net, biased(0.97, 0.02, 0.51, 0.91, 0.93, 0.35, 0.67, 0.47, 0.65))["a"]
	if k.Literals != 5 || math.Abs(k.Power-0.647) > 0.01 {
		t.Errorf("got %+v, want 5 literals and a power of 0.647", k)
	}
}

func TestBusySignalsEnterATreeLast(t *testing.T) {
	net := equations(t, "INORDER = a b c d; y = a b c d;")
	got := apply(t, "tech_decomp", net, multilevel.Options{Cost: estimate.Power, Stimulus: biased(0.5, 0.2, 0.7, 0.1)})
	if first, last := got.Nodes[0].Fanins, got.Driver(got.Sinks[0]).Fanins; !slices.Equal(first, []logic.Signal{1, 3}) || !slices.Contains(last, 2) {
		t.Errorf("the first gate reads %v and the last %v; want b and d, and c", first, last)
	}
}

func TestMfsKeepsTablesNarrowAndShallowAndLowersPower(t *testing.T) {
	net, _, err := lut.Run(t.Context(), testkit.RandomAIG(3, testkit.Shape{Inputs: 10, Outputs: 8, Gates: 400}), lut.Options{Inputs: 4, Cuts: 8})
	if err != nil {
		t.Fatal(err)
	}
	fair := activity.Fair(net.NumSources())
	for _, cost := range []estimate.Cost{estimate.Area, estimate.Power} {
		got := apply(t, "mfs", net, multilevel.Options{Cost: cost})
		before, after := estimate.Logic(net, fair), estimate.Logic(got, fair)
		if after.Levels > before.Levels || after.Nodes >= before.Nodes || cost == estimate.Power && after.Power >= before.Power {
			t.Errorf("for %s: from %+v to %+v", cost, before, after)
		}
		if slices.ContainsFunc(got.Nodes, func(n logic.Node) bool { return len(n.Fanins) > 4 }) {
			t.Errorf("for %s: a table has more than four inputs", cost)
		}
	}
}
