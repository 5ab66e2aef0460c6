package verify

import (
	"context"
	"errors"
	"math"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/safety"
	"aigsh/engine/internal/prove/sat"
	"aigsh/engine/ports"
)

// SequentialResult is the outcome of a proof about all runs from reset.
type SequentialResult struct {
	Verdict Verdict
	// Depth, if the verdict is Undecided, is the cycles in which nothing fails.
	Depth int
	// Lemmas is the number of clauses in the invariant, if PDR found one.
	Lemmas int
	// Counterexample shows a verdict of Refuted.
	Counterexample *Counterexample
	Notes          []string // what the verdict rests on that the caller may not expect
	// Reason says why the verdict is Undecided, unless the budget ran out.
	Reason string
}

// A prover is one of the methods of package safety.
type prover func(model *aig.Network, twins *safety.Twins, frames int, budget *safety.Budget) safety.Outcome

func trimmed(prove func(*aig.Network, int, *safety.Budget) safety.Outcome) prover {
	return func(model *aig.Network, _ *safety.Twins, frames int, budget *safety.Budget) safety.Outcome {
		return prove(safety.Trim(model), frames, budget)
	}
}

// BMC looks for the shortest run in which an output of the circuit is 1. If
// there is none within opt.Frames, the verdict is Undecided.
func BMC(ctx context.Context, circuit ports.Circuit, opt Options) (SequentialResult, error) {
	return checkProperty(ctx, circuit, opt, trimmed(safety.BMC))
}

// PDR proves that no output of the circuit is ever 1, or finds a run in which
// one is, by property-directed reachability.
func PDR(ctx context.Context, circuit ports.Circuit, opt Options) (SequentialResult, error) {
	return checkProperty(ctx, circuit, opt, trimmed(safety.PDR))
}

// Prove answers PDR's question by all means: simulation, induction over equal
// signals, BMC and PDR. It suits circuits that hold the same logic twice.
func Prove(ctx context.Context, circuit ports.Circuit, opt Options) (SequentialResult, error) {
	return checkProperty(ctx, circuit, opt, safety.Prove)
}

// SequentiallyEquivalent checks that two circuits are the same at their ports and
// their macros' pins in every run from reset. Their latches need not pair off,
// but one with no known reset value starts as its partner does, if it has one.
// If the ports do not pair off, the error is a *MismatchError.
func SequentiallyEquivalent(ctx context.Context, first, second ports.Circuit, opt Options) (SequentialResult, error) {
	p, err := pairCircuits(first, second, opt)
	if reason := p.excuse(err); reason != "" {
		return SequentialResult{Reason: reason}, nil
	}
	if err != nil {
		return SequentialResult{}, err
	}
	// Latch for latch, circuits are quickly compared under any clocking.
	found := p.compareRegisters(ctx, opt.conflicts()/partForRegisters)
	if found.Verdict != Proved {
		if opt.FromReset {
			*p, _, _ = p.fromReset(ctx, found.registers, "")
		}
		return p.sequentially(ctx, found.registers, opt)
	}
	if opt.Assume != nil || len(opt.Reset) > 0 {
		// The proof did not need these, but the caller should hear of their faults.
		opt.Conflicts = 1
		if _, err := p.sequentially(ctx, found.registers, opt); err != nil {
			return SequentialResult{}, err
		}
	}
	return SequentialResult{Verdict: Proved, Notes: found.Notes}, nil
}

// The budget is divided by these for a first look, for a second, and for a mere glance.
const partForRegisters, partForUnknowns, partForGlance = 4, 10, 100

const powerUpReason = "the circuits differ in a run that depends on how latches with no reset value and no namesake power up; " +
	"give a reset sequence with dsec -reset, or start them at 0 with dsec -zero"

// sequentially never lets a guess at a pairing make the circuits differ.
func (p *pairing) sequentially(ctx context.Context, r registers, opt Options) (SequentialResult, error) {
	if p.looksRecoded(r) {
		// A proof from reset would hide a difference before it, so a glance at all runs comes first.
		glance := opt
		glance.Conflicts = max(1, opt.conflicts()/partForGlance)
		if result, err := p.solveProduct(ctx, r, glance); result.Verdict == Undecided && err == nil {
			if proof, ok := p.afterReset(ctx, opt); ok {
				return proof, nil
			}
		}
	}
	result, err := p.solveProduct(ctx, r, opt)
	if clocks, ok := errors.AsType[*ClockError](err); ok {
		return SequentialResult{Reason: clocks.Reason}, nil
	}
	if result.Verdict == Refuted && p.doubt != "" {
		return SequentialResult{Reason: p.doubt}, nil
	}
	if result.Verdict == Undecided && err == nil {
		if proof, ok := p.afterReset(ctx, opt); ok {
			return proof, nil
		}
	}
	return result, err
}

func (p *pairing) solveProduct(ctx context.Context, r registers, opt Options) (SequentialResult, error) {
	problem, err := p.product(r, opt)
	if err != nil {
		return SequentialResult{}, err
	}
	result, err := problem.solve(ctx, safety.Prove)
	if result.Verdict != Refuted || !p.startsAreGuessed(r) {
		return result, err
	}
	// Look for a run in which they differ however the latches with no namesake start.
	opt.Conflicts = max(1, opt.conflicts()/partForUnknowns)
	problem, err = p.product(r.withoutGuesses(), opt)
	if err != nil {
		return SequentialResult{}, err
	}
	problem.markUnknowns()
	result, err = problem.solve(ctx, safety.Prove)
	if result.Verdict != Refuted {
		return SequentialResult{Reason: powerUpReason}, err
	}
	return result, err
}

// startsAreGuessed reports whether another pairing could start the circuits differently.
func (p *pairing) startsAreGuessed(r registers) bool {
	sure, unknown, loose := r.withoutGuesses(), false, [2]int{}
	for k, s := range p.sides {
		for _, i := range p.loose(sure, k) {
			loose[k]++
			unknown = unknown || !s.Latches[i].Init.Known()
			// An open latch holds a copy of what another does, rather than a value of its own.
			if s.Latches[i].Trigger.Transparent() && !s.Latches[i].Init.Known() {
				return true
			}
		}
	}
	return unknown && loose[0] > 0 && loose[1] > 0
}

// markUnknowns starts the latches that have no partner and no reset value at X.
func (p *problem) markUnknowns() {
	p.unknown = map[int]bool{}
	for k, c := range p.circuits {
		for _, i := range p.registers.rest(k) {
			if c.starts[i].free {
				p.unknown[c.starts[i].input] = true
			}
		}
	}
}

func checkProperty(ctx context.Context, circuit ports.Circuit, opt Options, prove prover) (SequentialResult, error) {
	p := property(circuit, opt)
	result, err := p.solve(ctx, prove)
	if reason := p.circuits[0].unopened(); reason != "" && result.Verdict == Refuted {
		return SequentialResult{}, &ClockError{reason}
	}
	return result, err
}

// models lists ways to divide time, from the coarsest to the finest. One that
// does not suit the circuits gives nil.
func (p *problem) models() []func() (*model, error) {
	var list []func() (*model, error)
	y := p.asSynchronous()
	switch {
	case y == nil:
	case !y.hasCycles():
		list = append(list, func() (*model, error) { return p.byEdge(y) })
	default:
		list = append(list, func() (*model, error) { return p.byCycle(y, true) })
		if len(y.resets) > 0 && !y.clockIsRead {
			list = append(list, func() (*model, error) { return p.byCycle(y, false) })
		}
	}
	return append(list, p.byStep)
}

// solve goes on to a finer model when a verdict may be an artefact of a coarser one.
func (p *problem) solve(ctx context.Context, prove prover) (SequentialResult, error) {
	for _, build := range p.models() {
		m, err := build()
		if err != nil {
			return SequentialResult{}, err
		}
		if m == nil {
			continue
		}
		result, err := m.check(ctx, prove)
		if result.Verdict == Proved && len(m.races) > 0 {
			return m.ruleOutRaces(ctx, prove, result)
		}
		refuted := result.Verdict == Refuted
		if err != nil || refuted && !m.extraRuns || !refuted && !m.missingRuns {
			return result, err
		}
	}
	panic("verify: the finest model is not exact")
}

// ruleOutRaces returns a proof if it cannot depend on how a simulator orders the events of one instant.
func (m *model) ruleOutRaces(ctx context.Context, prove prover, proof SequentialResult) (SequentialResult, error) {
	m.comparisons = m.races
	result, err := m.check(ctx, prove)
	switch result.Verdict {
	case Proved:
		return proof, nil
	case Refuted:
		return SequentialResult{}, &ClockError{"an input changes both the clock and the data of a latch, which is a race"}
	}
	return result, err
}

func (m *model) check(ctx context.Context, prove prover) (SequentialResult, error) {
	q, err := m.question()
	if err != nil {
		return SequentialResult{}, err
	}
	if m.vacuous(ctx, q) {
		return SequentialResult{}, errors.New("the assumption cannot hold even in the first cycle, so anything would follow; its outputs must be 1 in the runs to be checked")
	}
	if m.unknown != nil {
		ternary, surely := safety.WithUnknowns(q.Network, func(input int) bool { return m.unknown[input] })
		literal := q.literal
		q.Network, q.literal = ternary, func(l aig.Lit) aig.Lit { return surely(literal(l)) }
	}
	frames := m.Frames
	if frames <= 0 {
		frames = math.MaxInt
	}
	outcome := prove(q.Network, m.twins(), frames, safety.NewBudget(ctx, m.conflicts()))
	switch {
	case outcome.Proved:
		return SequentialResult{Verdict: Proved, Lemmas: outcome.Lemmas, Notes: m.notes}, nil
	case outcome.Trace == nil:
		return SequentialResult{Depth: outcome.Depth, Notes: m.notes}, ctx.Err()
	}
	found := m.replay(q, outcome.Trace)
	if found.Sink == unsettled {
		return SequentialResult{}, &ClockError{"latches that are open, or that clock or clear one another, form a loop that may never settle"}
	}
	return SequentialResult{Verdict: Refuted, Counterexample: found, Notes: m.notes}, nil
}

func (m *model) vacuous(ctx context.Context, q *question) bool {
	if m.holds == aig.True {
		return false
	}
	atReset := []aig.Lit{q.literal(m.holds)}
	for i := range q.Latches {
		atReset = append(atReset, q.Source(q.LatchSource(i)).Not())
	}
	return sat.NewCircuit(ctx, q.Network).Solve(m.conflicts(), atReset...) == sat.Unsatisfiable
}
