// Package condition proves the conditions on which passes stop a clock.
//
// Each is a claim that some literals are never all 1, such as "the gate is
// closed" and "the register needs its clock". Most hold in every state, which one
// SAT call shows. The others hold only in runs from reset, and take model checking.
package condition

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/sat"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
)

// conflicts is the budget of one SAT call.
const conflicts = 3000

// Prover proves claims about the literals of a builder, which may grow meanwhile.
type Prover struct {
	ctx    context.Context
	logic  *aig.Builder
	solver *sat.Circuit
}

// New returns a prover that has learnt nothing yet.
func New(ctx context.Context, logic *aig.Builder) *Prover {
	return &Prover{ctx, logic, sat.NewCircuit(ctx, logic)}
}

// Never reports whether it is proved that the literals are not all 1 in any state.
// If they are in some, example has literals of sources that make them so.
func (p *Prover) Never(lits ...aig.Lit) (proved bool, example []aig.Lit) {
	verdict := p.solver.Solve(conflicts, lits...)
	if verdict == sat.Satisfiable {
		example = p.solver.Justify(lits...)
	}
	return verdict == sat.Unsatisfiable, example
}

// Any asks whether one of some literals can be 1 while another is, and gives an example as Never does.
func (p *Prover) Any(some []aig.Lit, while aig.Lit) (verdict sat.Verdict, example []aig.Lit) {
	const conflictsForEach = 20
	verdict = p.solver.SolveWithClause(conflicts+conflictsForEach*len(some), some, while)
	if verdict == sat.Satisfiable {
		example = p.solver.Justify(some[slices.IndexFunc(some, p.solver.Value)], while)
	}
	return verdict, example
}

// NeverFromReset asks the same of the states that a circuit with these sinks can
// reach. A counter-example shows the claim as an output of that name.
func (p *Prover) NeverFromReset(circuit ports.Boundary, sinks []aig.Lit, name string, opt verify.Options, lits ...aig.Lit) (verify.SequentialResult, error) {
	if proved, _ := p.Never(lits...); proved {
		return verify.SequentialResult{Verdict: verify.Proved}, nil
	}
	sinks = slices.Concat([]aig.Lit{p.logic.AndAll(lits)}, sinks[len(circuit.Outputs):])
	circuit.Outputs, circuit.Buses, circuit.Header = []string{name}, nil, nil
	return verify.Prove(p.ctx, p.logic.Finish(circuit, sinks), opt)
}
