package encode

import (
	"fmt"
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/sta/constraint"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

const machines, states = 4, 6

// randomMachines returns one-hot rings that steer each other, on the inputs of testkit.RandomClocked. Their
// states together are more than the prover would list. The seed picks how they are reset and enabled.
func randomMachines(seed uint64) *aig.Network {
	rng := random.New(seed)
	boundary := ports.Boundary{Inputs: []string{"ca", "cb", "rst", "d0", "d1", "d2"}, Outputs: []string{"y", "z"}, Controls: []string{"reset", "on"}}
	b := aig.NewBuilder(len(boundary.Inputs)+machines*states, 0)
	reset, inputs, bits := b.Source(2), b.Sources()[3:6], b.Sources()[6:]
	pick := func(among []aig.Lit) aig.Lit { return among[rng.IntN(len(among))].NotIf(rng.Bool()) }
	next := make([]aig.Lit, len(bits))
	for i, bit := range bits {
		first, goOn := i-i%states, b.Xor(pick(inputs), pick(bits))
		onward, back := first+(i+1)%states, first+rng.IntN(states)
		next[onward] = b.Or(next[onward], b.And(bit, goOn))
		next[back] = b.Or(next[back], b.And(bit, goOn.Not()))
	}
	for i := range bits {
		isSet := i%states == 0
		latch := ports.Latch{Name: ident.Bit(fmt.Sprint("m", i/states), i%states), Init: ports.Unknown, Trigger: ports.Rising, Clock: "ca"}
		switch seed % 3 {
		case 0:
			latch.Init = ports.Init(aig.False.NotIf(isSet))
		case 1:
			*[...]*string{&latch.Clear, &latch.Preset}[aig.False.NotIf(isSet)] = "reset"
		case 2:
			next[i] = b.And(next[i].NotIf(isSet), reset.Not()).NotIf(isSet)
		}
		if seed%2 == 1 {
			latch.Enable = "on"
		}
		boundary.Latches = append(boundary.Latches, latch)
	}
	output := func() aig.Lit {
		return b.Xor(b.Xor(pick(bits[:6]), pick(bits[6:12])), b.Xor(pick(bits[12:18]), pick(bits[18:])))
	}
	return b.Finish(boundary, slices.Concat([]aig.Lit{output(), output()}, next, []aig.Lit{reset, b.Or(reset, inputs[0])}))
}

func TestASimulatorSeesNoChangeAfterReset(t *testing.T) {
	for seed := range uint64(6) {
		net := randomMachines(seed)
		result, report, err := Run(t.Context(), net, Options{})
		if err != nil || len(result.Latches) != 3*machines {
			t.Fatalf("seed %d: %+v, %v", seed, report, err)
		}
		was, is := testkit.NewEvents(net), testkit.NewEvents(result)
		rng, inputs := random.New(seed), make([]uint64, len(net.Inputs))
		for _, input := range []int{2, 0, 0, 2} {
			was.Apply(inputs)
			is.Apply(inputs)
			inputs[input] = ^inputs[input]
		}
		for step := range 300 {
			if !slices.Equal(was.Apply(inputs), is.Apply(inputs)) {
				t.Fatalf("seed %d: the outputs differ in step %d", seed, step)
			}
			testkit.Stir(&rng, inputs)
		}

		sinks := slices.Clone(result.Sinks())
		sinks[result.LatchSink(0)] = sinks[result.LatchSink(1)]
		if proof, _ := verify.SequentiallyEquivalent(t.Context(), net, result.WithSinks(result.Boundary, sinks), verify.Options{Conflicts: 2000}); proof.Verdict == verify.Proved {
			t.Errorf("seed %d: a planted fault was proved right", seed)
		}
	}
}

func TestNamedAndMarkedRegistersStay(t *testing.T) {
	net := randomMachines(0)
	boundary := net.Clone()
	for i := range states {
		boundary.Latches[i].Keep = true
	}
	named := lists.Map(net.LatchNames()[states:2*states], func(name string) constraint.Object {
		return constraint.Object{Kind: constraint.RegisterPin, Name: name}
	})
	constraints := &estimate.Constraints{Statements: []constraint.Statement{{Words: []constraint.Word{{Objects: named}}}}}
	result, report, err := Run(t.Context(), net.WithBoundary(boundary), Options{Constraints: constraints})
	if err != nil || len(report.Machines) != machines-2 || !slices.Equal(result.Latches[:2*states], boundary.Latches[:2*states]) {
		t.Errorf("%v, %+v, %v", result.LatchNames(), report, err)
	}
}
