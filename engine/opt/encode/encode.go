// Package encode finds the state machines of a circuit, and gives them codes that switch less in fewer registers.
//
// A machine is some flip-flops that can hold only a few values, whatever the rest of the circuit does.
// States that often follow each other on the trace get codes that differ in few bits (Benini and
// De Micheli, 1995). That only proposes: a version is kept if it is better once mapped, and
// if the prover finds it equal to the first with no help from here. See docs/state.md.
package encode

import (
	"cmp"
	"context"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/internal/aigedit/recode"
	"aigsh/engine/internal/anneal/embedding"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/opt/internal/proven"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// Options tunes Run.
type Options struct {
	Constraints *estimate.Constraints // may be nil; the registers that they name stay
	Activity    *activity.Profile     // nil for fair inputs
	Excluded    []string              // registers that stay too
	// Better has the last word on each new coding. If it is nil, the toggles and the number of registers decide.
	Better func(before, after *aig.Network) bool
}

// An Outcome says what became of a machine.
type Outcome uint8

// The outcomes.
const (
	Recoded  Outcome = iota
	NoBetter         // as Options.Better judges
	Unproved
)

// Machine describes one that was tried.
type Machine struct {
	Registers []string
	States    int
	Toggles   float64 // of its registers together, in a cycle

	// The same, under the codes that were proposed.
	NewRegisters int
	NewToggles   float64
	Outcome      Outcome
}

// Report says what Run did.
type Report struct {
	Machines []Machine // the most promising first
}

// A proposal is a machine with new codes.
type proposal struct {
	Machine
	states, codes []string
}

// promise guesses at the gain, in toggles of a register. To clock one is worth about one.
func (p proposal) promise() float64 {
	return float64(len(p.Registers)-p.NewRegisters) + p.Toggles - p.NewToggles
}

// Run returns a network with net's outputs in every cycle from reset, or net if no new code pays.
// If ctx ends first, it returns what it has reached, along with ctx's error.
func Run(ctx context.Context, net *aig.Network, opt Options) (*aig.Network, Report, error) {
	const mostTrials, leastShare = 8, 0.01 // of all the registers: less would not show
	leastPromise := leastShare * float64(len(net.Latches))
	machines := find(ctx, net, opt, max(2, int(leastPromise)))
	if len(machines) == 0 {
		return net, Report{}, ctx.Err()
	}
	trace, err := recode.Record(ctx, net, opt.Activity)
	if err != nil {
		return net, Report{}, err
	}
	proposals := lists.Map(machines, func(m recode.Machine) proposal { return propose(net, m, trace) })
	slices.SortStableFunc(proposals, func(a, b proposal) int { return cmp.Compare(b.promise(), a.promise()) })
	best, fresh := net, clocking.Namer(&net.Boundary)
	var report Report
	for _, p := range proposals[:min(len(proposals), mostTrials)] {
		if p.promise() < leastPromise || ctx.Err() != nil {
			break
		}
		switch after := p.apply(ctx, best, fresh); {
		case opt.Better != nil && !opt.Better(best, after):
			p.Outcome = NoBetter
		case !proven.Holds(ctx, net, after):
			p.Outcome = Unproved
		default:
			best = after
		}
		report.Machines = append(report.Machines, p.Machine)
	}
	return best, report, ctx.Err()
}

func propose(net *aig.Network, m recode.Machine, trace *activity.Trace) proposal {
	const seeds = 4
	numbers, columns := map[string]int{}, lists.Map(m.Latches, net.LatchSource)
	for n, state := range m.States {
		numbers[state] = n
	}
	steps := make(embedding.Graph, len(m.States))
	for cycle := 1; cycle < trace.Cycles(); cycle++ {
		// Until the reset, the registers may hold what is no state.
		from, wasState := numbers[recode.Holding(trace, cycle-1, columns)]
		if to, isState := numbers[recode.Holding(trace, cycle, columns)]; wasState && isState {
			steps.Join(from, to, 1/float64(trace.Cycles()))
		}
	}
	width := embedding.Width(len(m.States))
	tries := lists.Map(lists.UpTo(seeds), func(seed int) []string { return steps.Embed(width, 0, uint64(seed)) })
	codes := slices.MinFunc(tries, func(a, b []string) int { return cmp.Compare(steps.Length(a), steps.Length(b)) })
	return proposal{Machine{
		Registers: lists.Pick(net.LatchNames(), m.Latches), States: len(m.States), Toggles: steps.Length(m.States),
		NewRegisters: width, NewToggles: steps.Length(codes),
	}, m.States, codes}
}

func (p proposal) apply(ctx context.Context, net *aig.Network, fresh func(string) string) *aig.Network {
	names := net.LatchNames()
	m := recode.Machine{Latches: lists.Map(p.Registers, func(name string) int { return slices.Index(names, name) }), States: p.states}
	added := lists.Map(lists.UpTo(p.NewRegisters), func(bit int) string {
		return fresh(ident.Bit(ident.Base(p.Registers[0])+recode.Suffix, p.NewRegisters-1-bit))
	})
	return recode.Apply(ctx, net, m, recode.Coding{Codes: p.codes, Names: added})
}
