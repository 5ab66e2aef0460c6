// Package condition proves the conditions on which passes stop a clock.
//
// Each is a claim that some literals are never all 1, such as "the gate is
// closed" and "the register needs its clock". Most hold in every state, which one
// SAT call shows. The others hold only in runs from reset, and take model checking.
package condition

import (
	"cmp"
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/sat"
	"aigsh/engine/opt/internal/reach"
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
	// assumed has what the assumptions read. Each example gives all of it, and so keeps to them.
	assumed []aig.Lit
}

// New returns a prover that has learnt nothing yet.
func New(ctx context.Context, logic *aig.Builder) *Prover {
	return &Prover{ctx: ctx, logic: logic, solver: sat.NewCircuit(ctx, logic)}
}

// Assume confines all claims to the states in which each clause has a literal that is 1.
func (p *Prover) Assume(clauses [][]aig.Lit) {
	for _, clause := range clauses {
		p.solver.Require(clause...)
		p.assumed = append(p.assumed, clause...)
	}
	slices.Sort(p.assumed)
	p.assumed = slices.Compact(p.assumed)
}

func (p *Prover) example(lits ...aig.Lit) []aig.Lit {
	return p.solver.Justify(slices.Concat(lits, p.assumed)...)
}

// Never reports whether it is proved that the literals are not all 1 in any state.
// If they are in some, example has literals of sources that make them so.
func (p *Prover) Never(lits ...aig.Lit) (proved bool, example []aig.Lit) {
	verdict := p.solver.Solve(conflicts, lits...)
	if verdict == sat.Satisfiable {
		example = p.example(lits...)
	}
	return verdict == sat.Unsatisfiable, example
}

// Any asks whether one of some literals can be 1 while another is, and gives an example as Never does.
func (p *Prover) Any(some []aig.Lit, while aig.Lit) (verdict sat.Verdict, example []aig.Lit) {
	const conflictsForEach = 20
	verdict = p.solver.SolveWithClause(conflicts+conflictsForEach*len(some), some, while)
	if verdict == sat.Satisfiable {
		example = p.example(some[slices.IndexFunc(some, p.solver.Value)], while)
	}
	return verdict, example
}

// A Claim is about the runs of a circuit with these sinks.
type Claim struct {
	Circuit ports.Boundary
	Sinks   []aig.Lit
	Name    string // of the output that shows it in a counter-example
	Core    []bool // the latches that it surely rests on
}

// NeverFromReset asks Never's question of the states that a circuit can reach. Most
// claims rest on a few latches, so it starts with the Core and takes the others for inputs.
func (p *Prover) NeverFromReset(claim Claim, opt verify.Options, lits ...aig.Lit) (verify.SequentialResult, error) {
	const widenings, partOfBudget, mostConflicts = 2, 8, 20_000
	if proved, _ := p.Never(lits...); proved {
		return verify.SequentialResult{Verdict: verify.Proved}, nil
	}
	circuit := claim.Circuit
	sinks := slices.Concat([]aig.Lit{p.logic.AndAll(lits)}, claim.Sinks[len(circuit.Outputs):])
	circuit.Outputs, circuit.Buses, circuit.Header = []string{claim.Name}, nil, nil
	net := p.logic.Finish(circuit, sinks)
	if opt.FromReset { // the same start for each part of it
		circuit = net.Clone()
		for i, value := range reach.AfterReset(net).Values {
			circuit.Latches[i].Init = value
		}
		net, opt.FromReset = net.WithBoundary(circuit), false
	}
	quick, kept := opt, slices.Clone(claim.Core)
	quick.Conflicts = max(1, min(cmp.Or(opt.Conflicts, verify.DefaultConflicts)/partOfBudget, mostConflicts))
	for i := 0; i < widenings && slices.Contains(kept, false); i++ {
		if part := localize(net, kept); part != nil {
			if result, err := verify.PDR(p.ctx, part, quick); err == nil && result.Verdict == verify.Proved {
				return result, nil
			}
		}
		widen(net, kept)
	}
	return verify.Prove(p.ctx, net, opt)
}
