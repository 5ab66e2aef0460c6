package reorder_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/reorder"
	"aigsh/engine/ports"
)

func finish(b *aig.Builder, outputs ...aig.Lit) *aig.Network {
	letters := strings.Split("a b c d e f g h", " ")
	return b.Finish(ports.Boundary{Inputs: letters[:len(b.Sources())], Outputs: []string{"x", "y", "z"}[:len(outputs)]}, outputs)
}

func withProbabilities(probabilities ...float64) reorder.Options {
	var signals []activity.Signal
	for _, p := range probabilities {
		signals = append(signals, activity.Memoryless(p))
	}
	return reorder.Options{Stimulus: activity.Independent(signals), Conditions: estimate.DefaultConditions()}
}

func apply(t *testing.T, net *aig.Network, rule reorder.Rule, node aig.Lit, opt reorder.Options) *aig.Network {
	t.Helper()
	got, err := reorder.Apply(net, rule, node.Node(), opt)
	if err != nil {
		t.Fatal(err)
	}
	testkit.AssertEquivalent(t, net, got)
	return got
}

// innerSwitching sums 2p(1-p) over the ANDs but the last, which no rule changes.
func innerSwitching(t *testing.T, net *aig.Network, opt reorder.Options) (sum float64) {
	t.Helper()
	report, err := estimate.Measure(t.Context(), net, opt.Stimulus, opt.Conditions, estimate.Options{Method: estimate.Exact})
	if err != nil {
		t.Fatal(err)
	}
	for _, node := range report.Nodes[net.NumSources() : len(report.Nodes)-1] {
		sum += node.Toggles
	}
	return sum
}

func assertNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 1e-4 {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

// Section 5.4.1 gives 0.1056 and 0.073: it leaves out the 2 of 2p(1-p).
func TestRp1Example(t *testing.T) {
	b := aig.NewBuilder(3, 2)
	d := b.And(b.Source(0), b.Source(1))
	e := b.And(d, b.Source(2))
	net, opt := finish(b, e), withProbabilities(0.2, 0.6, 0.4)
	assertNear(t, "the switching before", innerSwitching(t, net, opt), 2*0.1056)
	for _, node := range []aig.Lit{d, e} {
		assertNear(t, "the switching after", innerSwitching(t, apply(t, net, reorder.Rp1, node, opt), opt), 2*0.0736)
	}
}

// Figure 5.4.
func TestRp2SharesANode(t *testing.T) {
	b := aig.NewBuilder(3, 3)
	d := b.And(b.Source(0), b.Source(1))
	net := finish(b, b.And(d, b.Source(2)), b.And(b.Source(0), b.Source(2)))
	if got := apply(t, net, reorder.Rp2, d, withProbabilities(0.5, 0.5, 0.5)); got.NumAnds() != 2 {
		t.Errorf("%d ANDs are left, want 2", got.NumAnds())
	}
}

// Section 5.4.3 pairs b with c and a with d, for 0.452. The third pairing, at
// 0.516, is worse than the first.
func TestRp3Example(t *testing.T) {
	b := aig.NewBuilder(4, 3)
	e := b.And(b.Source(0), b.Source(1))
	net, opt := finish(b, b.And(e, b.And(b.Source(2), b.Source(3)))), withProbabilities(0.7, 0.3, 0.4, 0.2)
	assertNear(t, "the switching before", innerSwitching(t, net, opt), 0.479)
	assertNear(t, "the switching after", innerSwitching(t, apply(t, net, reorder.Rp3, e, opt), opt), 0.452)
}

// Figure 5.6, with a c so seldom 1 that it hides a and b.
func TestRp4Distributes(t *testing.T) {
	b := aig.NewBuilder(3, 2)
	d := b.Or(b.Source(0), b.Source(1))
	net, opt := finish(b, b.And(d, b.Source(2))), withProbabilities(0.5, 0.5, 0.1)
	assertNear(t, "the switching before", innerSwitching(t, net, opt), 2*0.75*0.25)
	assertNear(t, "the switching after", innerSwitching(t, apply(t, net, reorder.Rp4, d, opt), opt), 2*2*0.05*0.95)
}

// Figure 5.7 has a, b and c arrive at 4, 10 and 6, which takes e from 18 to 14.
func TestRd1Example(t *testing.T) {
	b := aig.NewBuilder(7, 6)
	in := b.Sources()
	a, c := b.And(in[0], in[1]), b.And(in[2], in[3].Not())
	late := b.And(b.And(in[4], in[5]).Not(), in[6])
	d := b.And(a, late)
	net := finish(b, b.And(d, c))
	opt := reorder.Options{Conditions: estimate.Conditions{AndDelay: 4, InverterDelay: 2}}
	assertNear(t, "the delay before", estimate.AIGDelay(net, opt.Conditions), 18)
	assertNear(t, "the delay after", estimate.AIGDelay(apply(t, net, reorder.Rd1, d, opt), opt.Conditions), 14)
}

// Section 5.5.2: a node of three readers at 16 becomes two, at 14 and 12.
func TestRd2Example(t *testing.T) {
	b := aig.NewBuilder(2, 1)
	c := b.And(b.Source(0), b.Source(1))
	net, opt := finish(b, c, c, c), reorder.Options{Conditions: estimate.Conditions{AndDelay: 10, FanoutDelay: 2}}
	assertNear(t, "the delay before", estimate.AIGDelay(net, opt.Conditions), 16)
	got := apply(t, net, reorder.Rd2, c, opt)
	if arrivals := slices.Sorted(slices.Values(estimate.Arrivals(got, opt.Conditions)[got.FirstAnd():])); !slices.Equal(arrivals, []float64{12, 14}) {
		t.Errorf("the copies arrive at %v, want 12 and 14", arrivals)
	}
}

// Figure 5.9: a shared node hides a late signal from two readers.
func TestRd3FreesBothReaders(t *testing.T) {
	b := aig.NewBuilder(5, 4)
	in := b.Sources()
	c := b.And(in[0], b.And(in[1], in[2]).Not())
	net, opt := finish(b, b.And(c, in[3]), b.And(c, in[4])), reorder.Options{Conditions: estimate.Conditions{AndDelay: 4}}
	assertNear(t, "the delay before", estimate.AIGDelay(net, opt.Conditions), 12)
	assertNear(t, "the delay after", estimate.AIGDelay(apply(t, net, reorder.Rd3, c, opt), opt.Conditions), 8)
}

// products returns random trees over few inputs, in which every rule finds a place.
func products(seed uint64) *aig.Network {
	rng, b := random.New(seed), aig.NewBuilder(5, 0)
	var tree func(depth int) aig.Lit
	tree = func(depth int) aig.Lit {
		if depth <= 0 {
			return b.Source(rng.IntN(5))
		}
		return b.And(tree(depth-1), tree(depth-1-rng.IntN(2))).NotIf(rng.IntN(4) == 0)
	}
	shared := tree(2)
	return finish(b, tree(4), b.And(shared, tree(0)), b.And(shared, tree(3)))
}

func TestEveryRuleKeepsTheFunctionOrSaysWhatItNeeds(t *testing.T) {
	var nets []*aig.Network
	for seed := range uint64(8) {
		nets = append(nets, products(seed))
	}
	for rule := reorder.Rp1; rule <= reorder.Rd3; rule++ {
		applied := 0
		for _, net := range nets {
			for id := range aig.ID(net.Len()) {
				got, err := reorder.Apply(net, rule, id, reorder.Options{Conditions: estimate.DefaultConditions()})
				if err == nil {
					testkit.AssertEquivalent(t, net, got)
					applied++
				} else if !strings.HasPrefix(err.Error(), rule.String()+" needs an AND") {
					t.Fatal(err)
				}
			}
		}
		if applied == 0 {
			t.Errorf("%s never applied", rule)
		}
	}
}

func TestReswitchSavesPowerAndNeverGrows(t *testing.T) {
	nets := []*aig.Network{generate.ROM(6, 4, 1)}
	for seed := range uint64(40) {
		nets = append(nets, testkit.RandomAIG(seed, testkit.Shape{Inputs: int(seed % 12), Outputs: 3, Gates: 3 * int(seed)}))
	}
	for i, net := range nets {
		got, _, err := reorder.Reswitch(t.Context(), net, reorder.Options{})
		testkit.AssertEquivalent(t, net, got)
		stim := activity.Fair(net.NumSources())
		before, after := estimate.AIGPower(net, stim), estimate.AIGPower(got, stim)
		if err != nil || got.NumAnds() > net.NumAnds() || after > 1.005*before || i == 0 && after >= before {
			t.Errorf("circuit %d: %d ANDs and power %g became %d and %g, with error %v", i, net.NumAnds(), before, got.NumAnds(), after, err)
		}
	}
}

func TestSwitchingPowerIsEquation55(t *testing.T) {
	b := aig.NewBuilder(3, 0)
	in := b.Sources()
	d := b.And(in[0], in[1])
	net := finish(b, b.And(d.Not(), in[2]), d)
	want := 2*(2*0.12*0.88) + 2*0.352*0.648
	assertNear(t, "SP(f)", reorder.SwitchingPower(net, withProbabilities(0.2, 0.6, 0.4).Stimulus), want)
}

// Rp4 on (a | b) & c leaves the top node's function, and so its true activity, as it was.
func TestOnlyTheThesisMeasureTakesRp4ForItsReconvergence(t *testing.T) {
	b := aig.NewBuilder(3, 0)
	in := b.Sources()
	y := b.And(b.And(in[0].Not(), in[1].Not()).Not(), in[2])
	net := finish(b, y, y, y)
	opt := withProbabilities(0.99, 0.99, 0.9)
	opt.Distribute = true
	for measure, wantAnds := range map[reorder.Measure]int{reorder.Sampled: 2, reorder.Propagated: 3} {
		opt.Measure = measure
		got, _, err := reorder.Reswitch(t.Context(), net, opt)
		if err != nil || got.NumAnds() != wantAnds {
			t.Errorf("by %s: %d ANDs and error %v, want %d", measure, got.NumAnds(), err, wantAnds)
		}
	}
}

func TestReswitchWithRp4KeepsTheFunction(t *testing.T) {
	for seed := range uint64(20) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 8, Outputs: 4, Gates: 80})
		opt := reorder.Options{Stimulus: activity.Independent(activity.Uniform.Signals(8, 1, seed)), Measure: reorder.Measure(seed % 2), Distribute: true}
		got, _, err := reorder.Reswitch(t.Context(), net, opt)
		if err != nil {
			t.Fatal(err)
		}
		testkit.AssertEquivalent(t, net, got)
		if was, is := reorder.SwitchingPower(net, opt.Stimulus), reorder.SwitchingPower(got, opt.Stimulus); opt.Measure == reorder.Propagated && is > was {
			t.Errorf("seed %d: SP(f) rose from %g to %g", seed, was, is)
		}
	}
}
