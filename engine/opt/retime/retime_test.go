package retime

import (
	"fmt"
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/sta/constraint"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
)

var everyWay = []Options{
	{Goal: AreaThenDelay}, {Goal: Area}, {Goal: Delay}, {Goal: Delay, NoForward: true}, {Goal: Delay, NoBackward: true},
	{Goal: Farthest}, {Goal: Farthest, NoForward: true},
}

func mustRun(t *testing.T, net *aig.Network, opt Options) *aig.Network {
	t.Helper()
	result, _, err := Run(t.Context(), net, opt)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// randomStages returns a circuit on the inputs of testkit.RandomClocked, whose registers are strewn
// among its gates. Most are of one class, so that they can go far.
func randomStages(seed uint64) *aig.Network {
	const latches = 14
	rng := random.New(seed)
	boundary := ports.Boundary{Inputs: []string{"ca", "cb", "rst", "d0", "d1", "d2"}, Outputs: []string{"y", "z"}, Controls: []string{"reset", "on"}}
	b := aig.NewBuilder(len(boundary.Inputs)+latches, 0)
	pool := b.Sources()[3:6:6]
	pool = append(pool, b.Source(len(boundary.Inputs)+latches-1))
	pick := func() aig.Lit { return pool[len(pool)-1-rng.IntN(4)].NotIf(rng.Bool()) }
	var data []aig.Lit
	for i := range latches {
		for range rng.IntN(4) {
			pool = append(pool, b.And(pick(), pick()))
		}
		latch := ports.Latch{Name: fmt.Sprint("q", i), Init: ports.Init(rng.IntN(2)), Trigger: ports.Rising, Clock: "ca"}
		switch kind := seed + uint64(rng.IntN(10)/9); kind % 4 {
		case 1:
			latch.Enable = "on"
		case 2:
			*[...]*string{&latch.Clear, &latch.Preset}[rng.IntN(2)] = "reset"
		case 3:
			latch.Trigger = ports.Falling
		}
		boundary.Latches, data = append(boundary.Latches, latch), append(data, pick())
		pool = append(pool, b.Source(boundary.LatchSource(i)))
	}
	return b.Finish(boundary, slices.Concat([]aig.Lit{pick(), b.Xor(pick(), pick())}, data, []aig.Lit{b.Source(2), b.Source(3)}))
}

func TestASimulatorSeesNoChange(t *testing.T) {
	moved := 0
	for seed := range uint64(120) {
		net := randomStages(seed)
		if seed%6 == 5 {
			net = testkit.RandomClocked(seed, 12)
		}
		for _, opt := range everyWay {
			result := mustRun(t, net, opt)
			if result == net {
				continue
			}
			moved++
			rng, inputs := random.New(seed), make([]uint64, len(net.Inputs))
			was, is := testkit.NewEvents(net), testkit.NewEvents(result)
			for step := range 150 {
				if !slices.Equal(was.Apply(inputs), is.Apply(inputs)) {
					t.Fatalf("seed %d, %+v: the outputs differ in step %d", seed, opt, step)
				}
				testkit.Stir(&rng, inputs)
			}
			if opt.Goal == Area && len(result.Latches) >= len(net.Latches) || opt.Goal == Delay && result.Depth() >= net.Depth() {
				t.Errorf("seed %d, %+v: a change gains nothing", seed, opt)
			}
		}
	}
	if moved < 400 {
		t.Errorf("registers moved in only %d runs", moved)
	}
}

func TestAPipelineIsEvenedOutAndGatheredAgain(t *testing.T) {
	net := generate.Pipeline(6)
	fast := mustRun(t, net, Options{Goal: Delay})
	if want := (net.Depth() + 2) / 3; fast.Depth() != want {
		t.Errorf("%d levels in three stages have become %d, not %d", net.Depth(), fast.Depth(), want)
	}
	if relaxed := mustRun(t, net, Options{Goal: Delay, Levels: net.Depth() - 2}); relaxed.Depth() != net.Depth()-2 {
		t.Errorf("asked for %d levels, it gives %d", net.Depth()-2, relaxed.Depth())
	}
	if small := mustRun(t, fast, Options{Goal: Area}); len(small.Latches) > len(net.Latches) {
		t.Errorf("%d registers, where %d will do", len(small.Latches), len(net.Latches))
	}
}

func TestRegistersStopGlitches(t *testing.T) {
	net, opt := generate.Pipeline(8), Options{Goal: Power}
	before, after := opt.toggles(t.Context(), net), opt.toggles(t.Context(), mustRun(t, net, opt))
	if after > 0.9*before {
		t.Errorf("the power goes from %.0f to %.0f", before, after)
	}
}

func withLatches(net *aig.Network, change func(*ports.Latch)) *aig.Network {
	boundary := net.Clone()
	for i := range boundary.Latches {
		change(&boundary.Latches[i])
	}
	return net.WithBoundary(boundary)
}

func TestNamedAndMarkedRegistersStay(t *testing.T) {
	net := generate.Pipeline(3)
	var all []constraint.Object
	for _, name := range net.LatchNames() {
		all = append(all, constraint.Object{Kind: constraint.RegisterPin, Name: name})
	}
	named := &estimate.Constraints{Statements: []constraint.Statement{{Words: []constraint.Word{{Objects: all}}}}}
	toOutputs := &estimate.Constraints{Exceptions: []constraint.Exception{{}}}
	for _, name := range slices.Concat(net.Inputs, net.Outputs) {
		toOutputs.Exceptions[0].To.Objects = append(toOutputs.Exceptions[0].To.Objects, constraint.Object{Kind: constraint.Port, Name: name})
	}
	for _, constraints := range []*estimate.Constraints{named, toOutputs} {
		if _, report, _ := Run(t.Context(), net, Options{Constraints: constraints}); report != (Report{Pinned: len(net.Latches)}) {
			t.Errorf("%+v", report)
		}
	}
	if kept := withLatches(net, func(l *ports.Latch) { l.Keep = true }); mustRun(t, kept, Options{}) != kept {
		t.Error("kept registers have moved")
	}
}

func TestWhatHasNoValueAtPowerUpMovesOnlyWithAProof(t *testing.T) {
	forget := func(l *ports.Latch) { l.Init = ports.Unknown }
	pipeline := withLatches(generate.Pipeline(3), forget)
	if mustRun(t, pipeline, Options{Goal: Delay}).Depth() >= pipeline.Depth() {
		t.Error("a pipeline forgets how it powered up, and yet has stayed")
	}
	proved := 0
	for seed := range uint64(24) {
		net := withLatches(randomStages(seed), forget)
		result := mustRun(t, net, Options{Goal: AreaThenDelay})
		if result == net {
			continue
		}
		proved++
		if proof, err := verify.SequentiallyEquivalent(t.Context(), result, net, verify.Options{}); err != nil || proof.Verdict != verify.Proved {
			t.Errorf("seed %d: %+v, %v", seed, proof, err)
		}
	}
	if proved < 4 {
		t.Errorf("only %d circuits were retimed", proved)
	}
}
