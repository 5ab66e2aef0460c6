package xclean

import (
	"context"
	"math/bits"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/simulate/ternary"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

const seed = 0x78

// run is a circuit's way out of X.
type run struct {
	patterns []ternary.Frame
	shown    map[string][]uint64 // by output: where it is known
	names    []string            // those, in order
	// cycles is how many cycles a word of shown spans: 64 of one run, or one of 64 runs.
	cycles int
}

func (r *run) show(name string, word int, known uint64) {
	if r.shown[name] == nil {
		r.names = append(r.names, name)
	}
	for len(r.shown[name]) <= word {
		r.shown[name] = append(r.shown[name], 0)
	}
	r.shown[name][word] = known
}

func (r *run) lostIn(other run) (loss Loss) {
	for _, name := range r.names {
		theirs := other.shown[name]
		for word, known := range r.shown[name][:min(len(theirs), len(r.shown[name]))] {
			lost := known &^ theirs[word]
			cycle := word*r.cycles + bits.TrailingZeros64(lost)%r.cycles
			if lost != 0 && (loss.Values == 0 || cycle < loss.Cycle) {
				loss.Signal, loss.Cycle = name, cycle
			}
			loss.Values += bits.OnesCount64(lost)
		}
	}
	return loss
}

// startsUnknown reports whether anything is X at power-up. Cells have no initial
// values, so those count for nothing once a trace shows how the circuit is reset.
func startsUnknown(b *ports.Boundary, profile *activity.Profile) bool {
	unknown := func(l ports.Latch) bool { return !l.Init.Known() || profile.Trace() != nil }
	return slices.ContainsFunc(b.Latches, unknown) || b.NumStateBits() > len(b.Latches)
}

func runFromX(net *aig.Network, profile *activity.Profile) run {
	if profile.Trace() != nil {
		return followTrace(net, profile)
	}
	return holdAndStir(net)
}

// holdAndStir stands in for a trace. Each of 64 runs holds random inputs for a while, which
// resets the circuit in some of them, and then changes them. All clocks beat together.
func holdAndStir(net *aig.Network) run {
	const held, steps = 5, 20
	opened := clocking.Open(net)
	r, pins := run{shown: map[string][]uint64{}, cycles: 1}, clocking.PinsOf(opened.Network)
	sources := slices.Repeat(ternary.Frame{ternary.X}, opened.NumSources())
	for i, latch := range opened.Latches {
		if latch.Init.Known() {
			sources[opened.LatchSource(i)] = ternary.Of(aig.False.NotIf(latch.Init == ports.One).Mask())
		}
	}
	rng := random.New(seed)
	var nodes ternary.Frame
	for step := range steps {
		for i := 0; i < len(opened.Inputs) && (step == 0 || step >= held); i++ {
			sources[i] = ternary.Of(rng.Uint64())
		}
		nodes = ternary.Evaluate(nodes, opened, sources)
		r.patterns = append(r.patterns, lists.Map(opened.Sources, nodes.At))
		for i, name := range opened.Outputs {
			r.show(name, step, nodes.At(opened.Sinks()[i]).Known())
		}
		for i, p := range pins {
			state := &sources[opened.LatchSource(i)]
			*state = nodes.At(p.Enable).Choose(nodes.At(p.Data), *state).Or(nodes.At(p.Preset)).And(nodes.At(p.Clear).Not())
		}
	}
	return r
}

// followTrace has a pattern for each cycle of the trace in which something is X, and
// more for the runs that the trace might have been.
func followTrace(net *aig.Network, profile *activity.Profile) run {
	const (
		work       = 1 << 28 // node evaluations
		mostCycles = 8192
		variations = 24 // words
	)
	cycles := min(profile.Trace().Cycles(), mostCycles, max(work>>bits.Len(uint(net.Len())), 64))
	trace, _ := profile.RecordFromX(context.Background(), net, cycles, seed, true) // only a context can make it fail
	frames := pack(trace, net.NumSources()+len(net.Outputs))
	r := run{shown: map[string][]uint64{}, cycles: 64}
	for word, frame := range frames {
		for i, name := range net.Outputs {
			r.show(name, word, frame[net.NumSources()+i].Known())
		}
		frames[word] = frame[:net.NumSources()]
		if slices.ContainsFunc(frames[word], func(w ternary.Word) bool { return w.Low != w.High }) {
			r.patterns = append(r.patterns, frames[word])
		}
	}
	for word := len(frames); word < (cycles+63)/64; word++ {
		for _, name := range net.Outputs {
			r.show(name, word, ternary.Of(0).Known())
		}
	}
	rng := random.New(seed)
	unset, reset := notReset(net, frames)
	for k := 0; k < variations && len(unset) > 0; k++ {
		r.patterns = append(r.patterns, vary(frames, unset, reset, &rng))
	}
	return r
}

// pack returns a frame for each 64 cycles. The last cycle fills up the last frame.
func pack(trace activity.XTrace, columns int) (frames []ternary.Frame) {
	for first := 0; first < trace.Cycles(); first += 64 {
		frame := make(ternary.Frame, columns)
		for lane := range 64 {
			for column := range frame {
				value, known := trace.Value(min(first+lane, trace.Cycles()-1), column)
				frame[column].Low |= vector.Mask(value) & (1 << lane)
				frame[column].High |= vector.Mask(value || !known) & (1 << lane)
			}
		}
		frames = append(frames, frame)
	}
	return frames
}

// notReset returns, word by word, the sources that are still X when no more have become known
// for two cycles: the registers that wait to be written. What a macro gives out counts too.
// It also returns the cycle from which that is so.
func notReset(net *aig.Network, frames []ternary.Frame) (words [][]int, cycle int) {
	unknownIn := func(cycle int) (sources []int) {
		for i, w := range frames[0] {
			if w.Known()>>cycle&1 == 0 {
				sources = append(sources, i)
			}
		}
		return sources
	}
	for cycle = 1; cycle < 61; cycle++ {
		left := len(unknownIn(cycle))
		if left < len(unknownIn(0)) && left == len(unknownIn(cycle+2)) || len(unknownIn(0)) == len(unknownIn(63)) {
			break
		}
	}
	sources := append(unknownIn(cycle), macroOutputs(net)...)
	names := lists.Map(sources, net.SourceName)
	for _, word := range ident.Words(names, 0) {
		words = append(words, lists.Pick(sources, word.Bits))
	}
	return words, cycle
}

func macroOutputs(net *aig.Network) (sources []int) {
	fromMacro := ident.Set(clocking.Open(net).BoxOutputs)
	for i, name := range net.BoxOutputs {
		if fromMacro[name] {
			sources = append(sources, net.LatchSource(len(net.Latches))+i)
		}
	}
	return sources
}

// vary returns some cycles of the run, with another choice of the words that were yet to be written.
// Nothing is written before the reset has done its work, which takes so many cycles.
func vary(frames []ternary.Frame, unset [][]int, reset int, rng *random.Source) ternary.Frame {
	frame, early := rng.IntN(len(frames)), uint64(0)
	if frame == 0 {
		early = 1<<reset - 1
	}
	pattern := slices.Clone(frames[frame])
	for _, word := range unset {
		forgotten := rng.Sparse() | early&^pattern[word[0]].Known()
		for _, source := range word {
			value := pattern[source].Low | pattern[source].High&rng.Uint64()
			pattern[source] = ternary.Word{Low: value &^ forgotten, High: value | forgotten}
		}
	}
	return pattern
}
