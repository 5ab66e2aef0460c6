package arithmetic

import (
	"context"
	"slices"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/prove/arith"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/internal/trial"
	"aigsh/engine/opt/rewrite"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
	"aigsh/internal/lists"
)

// unhurried returns options with time to spare, and with signals for the inputs from 0 on.
func unhurried(net *aig.Network, signals ...activity.Signal) Options {
	conditions, named := estimate.DefaultConditions(), map[string]activity.Signal{}
	conditions.MaxDelayNS = 100
	for i, signal := range signals {
		named[net.Inputs[i]] = signal
	}
	return Options{Conditions: conditions, Stimulus: new(activity.Profile).With(named).Bind(net), Admits: func(_, _ *aig.Network) bool { return true }}
}

// expectChange runs a pass, which must make one change of a kind.
func expectChange(t *testing.T, pass func(context.Context, *aig.Network, Options) (*aig.Network, Report, error), net *aig.Network, opt Options, kind string) *aig.Network {
	t.Helper()
	result, report, err := pass(t.Context(), net, opt)
	if err != nil || len(report.Changes) != 1 || report.Changes[0].Kind != kind {
		t.Fatalf("%+v, %v; want a %s", report, err, kind)
	}
	testkit.AssertEquivalent(t, net, result)
	return result
}

func TestARebuiltMultiplierIsProvedAfterRewriting(t *testing.T) {
	net := generate.Multiplier(13)
	result := expectChange(t, Run, net, unhurried(net), "sum")
	result, _, _ = rewrite.Run(t.Context(), result, rewrite.Options{ZeroGain: true})
	if proof, err := verify.Equivalent(t.Context(), net, result, verify.Options{Conflicts: 300_000}); err != nil || proof.Verdict != verify.Proved {
		t.Errorf("%+v, %v", proof, err)
	}
}

func TestALateAdderIsMadeFaster(t *testing.T) {
	net := generate.Adder(32)
	opt := unhurried(net)
	opt.Overrun = func() float64 { return 2 }
	if result := expectChange(t, Run, net, opt, "sum"); 2*result.Depth() > net.Depth() {
		t.Errorf("depth %d -> %d", net.Depth(), result.Depth())
	}
}

func TestTheTopBitsMaskAComparator(t *testing.T) {
	net := generate.Comparator(32)
	boundary := net.Clone()
	boundary.Outputs = boundary.Outputs[:1]
	net = net.WithSinks(boundary, net.Sinks()[:1])
	expectChange(t, Precompute, net, unhurried(net), "comparator")
}

// eitherSum returns the sum of one of two pairs of words, by the first input, from one adder or from two.
func eitherSum(bits int, isShared bool) *aig.Network {
	adder, boundary := generate.Adder(bits), ports.Anonymous(1+4*bits, bits+1)
	b := aig.NewBuilder(boundary.NumSources(), 0)
	sum := func(operands []aig.Lit) []aig.Lit { return aig.MapAll(adder.Sinks(), b.Import(adder, operands)) }
	choose := func(ones, zeros []aig.Lit) []aig.Lit {
		return lists.Map(lists.UpTo(len(ones)), func(i int) aig.Lit { return b.Mux(b.Source(0), ones[i], zeros[i]) })
	}
	first, second := b.Sources()[1:][:2*bits], b.Sources()[1+2*bits:]
	if isShared {
		return b.Finish(boundary, sum(choose(first, second)))
	}
	return b.Finish(boundary, choose(sum(first), sum(second)))
}

func TestAddersAreSharedBehindAQuietSelectAndDoubledBehindABusyOne(t *testing.T) {
	const bits = 12
	busy, quiet := activity.Signal{Probability: 0.5, Toggles: 0.9}, activity.Signal{Probability: 0.5, Toggles: 0.005}
	net := eitherSum(bits, false)
	expectChange(t, Share, net, unhurried(net, quiet), "shared adder")
	net = eitherSum(bits, true)
	expectChange(t, Share, net, unhurried(net, append([]activity.Signal{busy}, slices.Repeat([]activity.Signal{quiet}, 4*bits)...)...), "doubled adder")
}

// Whether or not it would pay, each order and each deadline must give the sum of the heap, and so must its complement.
func TestRandomHeapsAreAddedUp(t *testing.T) {
	const inputs, width = 10, 12
	for seed := range uint64(12) {
		rng, boundary := random.New(seed), ports.Anonymous(inputs, width)
		net := aig.NewBuilder(inputs, 0).Finish(boundary, make([]aig.Lit, width))
		_, _, _ = trial.Run(t.Context(), net, Options{}, func(b *trial.Bench) {
			columns := lists.Map(lists.UpTo(width), func(int) []aig.Lit {
				return lists.Map(lists.UpTo(rng.IntN(7)), func(int) aig.Lit { return aig.Lit(rng.IntN(2 + 2*inputs)) })
			})
			due := lists.Map(columns, func([]aig.Lit) float64 { return float64(rng.IntN(30)) })
			word := add(b, orders[rng.IntN(len(orders))].compress(b, columns), due)
			inverse := add(b, orders[0].compress(b, arith.Complement(columns)), due)
			values := b.FinishWhole(boundary, word).Eval(lists.Map(b.Sources(), func(aig.Lit) uint64 { return rng.Uint64() }))
			for lane := range 64 {
				value := func(l aig.Lit) int { return int((values[l.Node()] ^ l.Mask()) >> lane & 1) }
				for i, sum := 0, 0; i < width; i, sum = i+1, sum/2 {
					if sum += lists.Sum(columns[i], value); value(word[i]) != sum%2 || value(inverse[i]) == sum%2 {
						t.Fatalf("seed %d: bit %d is wrong", seed, i)
					}
				}
			}
		})
	}
}
