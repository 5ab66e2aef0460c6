package multilevel_test

import (
	"slices"
	"testing"

	"aigsh/engine/convert"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/logic"
	"aigsh/engine/opt/multilevel"
	"aigsh/engine/verify"
)

func TestClustersGiveTheLeastDepth(t *testing.T) {
	const chain = "INORDER = a b c d e f g; OUTORDER = y z; p = a*b; q = p+c; r = q*d; s = r+e; u = s*f; y = u+g; w = a*g; z = w+f;"
	for opt, want := range map[multilevel.DepthOptions]struct{ depth, nodes int }{
		{ClusterSize: 1}: {6, 8}, {ClusterSize: 2}: {3, 5}, {ClusterSize: 5}: {2, 4}, {}: {1, 2}, {Depth: 3}: {3, 5}, {Depth: 9}: {6, 8}, {Duplication: 1}: {1, 2},
	} {
		net := equations(t, chain)
		got, _, _ := multilevel.ReduceDepth(t.Context(), net, opt)
		testkit.AssertEquivalent(t, net, got)
		if got.Depth() != want.depth || len(got.Nodes) != want.nodes {
			t.Errorf("%+v leaves %d levels and %d nodes, want %v", opt, got.Depth(), len(got.Nodes), want)
		}
	}
}

func TestKeepDepthAddsNoLevel(t *testing.T) {
	deepened := 0
	for seed := range uint64(12) {
		net := convert.ToLogic(testkit.RandomAIG(seed, testkit.Shape{Inputs: 8, Outputs: 5, Gates: 60}))
		net = apply(t, "eliminate", net, multilevel.Options{})
		for _, name := range []string{"fx", "gkx", "gcx", "full_simplify"} {
			if got := apply(t, name, net, multilevel.Options{KeepDepth: true}); got.Depth() > net.Depth() {
				t.Errorf("seed %d: %s goes from %d levels to %d", seed, name, net.Depth(), got.Depth())
			}
			if apply(t, name, net, multilevel.Options{}).Depth() > net.Depth() {
				deepened++
			}
		}
	}
	if deepened == 0 {
		t.Error("no pass was tempted")
	}
}

func TestOnlyDivisorsPastTheThresholdAreTaken(t *testing.T) {
	net := equations(t, "INORDER = a b c d; OUTORDER = y z; y = a*c + b*c; z = a*d + b*d;") // a + b saves 2
	for threshold, want := range []int{1, 1, 0} {
		if _, report, _ := multilevel.ExtractKernels(t.Context(), net, multilevel.ExtractOptions{Threshold: threshold}); report.Changes != want {
			t.Errorf("at a threshold of %d, %d kernels are taken", threshold, report.Changes)
		}
	}
}

func TestEveryFaultThatIsLeftHasATest(t *testing.T) {
	removed := 0
	for seed := range uint64(6) {
		net := convert.ToLogic(testkit.RandomAIG(seed, testkit.Shape{Inputs: 6, Outputs: 3, Gates: 40}))
		got, report, _ := multilevel.RemoveRedundancy(t.Context(), net)
		testkit.AssertEquivalent(t, net, got)
		removed += report.Changes
		for i, node := range got.Nodes {
			for cube := range node.Cover.Len() {
				for v := range node.Cover.Cube(cube).Literals() {
					faulty := *got
					faulty.Nodes = slices.Clone(got.Nodes)
					faulty.Nodes[i].Cover = node.Cover.Spread(len(node.Fanins), columns(len(node.Fanins)))
					faulty.Nodes[i].Cover.Cube(cube).Set(v, logic.Absent)
					if result, _ := verify.Equivalent(t.Context(), got, &faulty, verify.Options{}); result.Verdict != verify.Refuted {
						t.Errorf("seed %d: literal %d of cube %d of node %d is redundant", seed, v, cube, i)
					}
				}
			}
		}
	}
	if removed == 0 {
		t.Error("nothing was redundant")
	}
}

func columns(count int) (all []logic.Signal) {
	for column := range logic.Signal(count) {
		all = append(all, column)
	}
	return all
}
