package safety

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/prove/sat"
	"aigsh/engine/internal/prove/sweep"
	"aigsh/engine/ports"
	"aigsh/engine/progress"
	"aigsh/internal/lists"
)

// Twins suggests an invariant for a model that holds one circuit twice: two
// latches of a pair are equal whenever anything looks at them. That is what is
// left of their equality when a clock is stopped while nothing does.
type Twins struct {
	Pairs [][2]int
	// Conditions has a source for each latch of the model, and reads none that is
	// the second of a pair. Each sink may be a condition under which a pair is equal.
	Conditions *aig.Network
}

const (
	wordsPerTwinRound = 48
	maxClaims         = 1 << 24
	maxTwinRounds     = 200
	// Once a few claims have been too hard for plain SAT, the others get little of it.
	claimConflicts, fewHardClaims, laterClaimConflicts = 3000, 3, 10
)

var twinSweep = sweep.Effort{Conflicts: 300, WorkPerNode: 5000, Patience: 32}

// proves reports whether such an invariant shows that no output can be 1. It
// starts from all claims, and drops each that can fail a cycle after all held
// (Flanagan and Leino's Houdini, FME 2001). All hold at reset, where latches are 0.
func (t *Twins) proves(model *aig.Network, budget *Budget) bool {
	if t == nil || len(t.Pairs) == 0 {
		return false
	}
	s := &twinSearch{Twins: t, model: model, budget: budget, when: make([][]int32, len(t.Pairs)), rng: random.New(uint64(model.Len()))}
	s.wasHard = make([]bool, len(t.Pairs))
	for round := 0; round < maxTwinRounds && !budget.Spent(); round++ {
		progress.Report(budget.ctx, progress.Update{Task: "induction", Done: -1})
		cycle := s.cycle()
		s.step, s.weakened = s.withConditions(cycle), false
		s.simulate()
		if !s.weakened && !s.failed {
			s.solve(cycle)
		}
		if s.failed || !s.weakened {
			return !s.failed
		}
	}
	return false
}

type twinSearch struct {
	*Twins
	model  *aig.Network
	budget *Budget
	rng    random.Source
	// when lists, by pair, the conditions under which it is claimed equal; nil for always.
	when    [][]int32
	claims  int    // that were ever listed
	wasHard []bool // by pair: plain SAT has failed on it, and is not asked again

	// step is the cycle, with what each condition is after it in place of the latches.
	step             *aig.Network
	weakened, failed bool
}

func (s *twinSearch) outputs() []aig.Lit { return s.step.Sinks()[:len(s.model.Outputs)] }

func (s *twinSearch) differs(pair int) aig.Lit { return s.step.Sinks()[len(s.model.Outputs)+pair] }

func (s *twinSearch) condition(c int32) aig.Lit {
	return s.step.Sinks()[len(s.model.Outputs)+len(s.Pairs)+int(c)]
}

// cycle returns one from any state in which the claims hold. Its sinks are the model's
// outputs, where each pair differs after it, and the latches' next states.
func (s *twinSearch) cycle() *aig.Network {
	b := aig.NewBuilder(s.model.NumSources(), s.model.NumAnds())
	sources := b.Sources()
	latches := sources[len(s.model.Inputs):]
	conditions := aig.MapAll(s.Conditions.Sinks(), b.Import(s.Conditions, latches))
	for n, pair := range s.Pairs {
		claimed := aig.False.NotIf(s.when[n] == nil)
		for _, c := range s.when[n] {
			claimed = b.Or(claimed, conditions[c])
		}
		latches[pair[1]] = b.Mux(claimed, latches[pair[0]], latches[pair[1]])
	}
	image := b.Import(s.model, sources)
	sinks, next := aig.MapAll(outputs(s.model), image), aig.MapAll(nextStates(s.model), image)
	for _, pair := range s.Pairs {
		sinks = append(sinks, b.Xor(next[pair[0]], next[pair[1]]))
	}
	return s.finish(b, append(sinks, next...))
}

func (s *twinSearch) withConditions(cycle *aig.Network) *aig.Network {
	b := aig.NewBuilder(cycle.NumSources(), cycle.NumAnds())
	sinks, kept := aig.MapAll(cycle.Sinks(), b.Import(cycle, b.Sources())), len(s.model.Outputs)+len(s.Pairs)
	return s.finish(b, append(sinks[:kept], aig.MapAll(s.Conditions.Sinks(), b.Import(s.Conditions, sinks[kept:]))...))
}

func (s *twinSearch) finish(b *aig.Builder, sinks []aig.Lit) *aig.Network {
	return b.Finish(s.boundary(len(sinks)), sinks)
}

func (s *twinSearch) boundary(sinks int) ports.Boundary {
	return ports.Boundary{Inputs: make([]string, s.model.NumSources()), Outputs: make([]string, sinks)}
}

func (s *twinSearch) simulate() {
	sources := make([]uint64, s.step.NumSources())
	for word := 0; word < wordsPerTwinRound && !s.failed && !s.budget.Spent(); word++ {
		for i := range sources {
			sources[i] = s.rng.Uint64()
		}
		s.try(sources)
	}
}

// try drops the claims that some vectors refute.
func (s *twinSearch) try(sources []uint64) {
	values := s.step.Eval(sources)
	value := func(l aig.Lit) uint64 { return values[l.Node()] ^ l.Mask() }
	s.failed = s.failed || slices.ContainsFunc(s.outputs(), func(l aig.Lit) bool { return value(l) != 0 })
	for n := 0; n < len(s.Pairs) && !s.failed; n++ {
		differs := value(s.differs(n))
		if differs == 0 {
			continue
		}
		refuted := func(c int32) bool { return value(s.condition(c))&differs != 0 }
		if s.when[n] == nil {
			s.makeConditional(n, refuted)
			continue
		}
		before := len(s.when[n])
		s.when[n] = slices.DeleteFunc(s.when[n], refuted)
		s.weakened = s.weakened || len(s.when[n]) < before
	}
}

// makeConditional replaces the claim that a pair is always equal.
func (s *twinSearch) makeConditional(pair int, refuted func(c int32) bool) {
	s.when[pair], s.weakened = []int32{}, true
	for c := range int32(len(s.Conditions.Sinks())) {
		if !refuted(c) {
			s.when[pair] = append(s.when[pair], c)
		}
	}
	s.claims += len(s.when[pair])
	s.failed = s.claims > maxClaims || s.budget.Spent()
}

// solve checks every claim, and then the outputs, on the step with its equal nodes merged.
func (s *twinSearch) solve(cycle *aig.Network) {
	swept := sweep.Run(s.budget.ctx, sweep.ByLevel(cycle), twinSweep)
	s.step = s.withConditions(s.finish(swept.Graph, swept.Sinks))
	s.budget.spend(len(swept.Merges) + swept.Undecided*twinSweep.Conflicts)
	solver := sat.NewCircuit(s.budget.ctx, s.step)
	var hardPairs, hardOutputs []int
	quickly := func(query func(conflicts int) sat.Verdict) sat.Verdict {
		conflicts := claimConflicts
		if len(hardPairs)+len(hardOutputs) >= fewHardClaims {
			conflicts = laterClaimConflicts
		}
		return s.budget.Part(conflicts).pay(solver, query)
	}
	for n := range s.Pairs {
		for !s.failed && s.differs(n) != aig.False && len(s.claimsOf(n)) > 0 {
			verdict := sat.Undecided
			if !s.wasHard[n] {
				verdict = quickly(func(conflicts int) sat.Verdict { return solver.SolveWithClause(conflicts, s.claimsOf(n), s.differs(n)) })
			}
			if verdict == sat.Undecided {
				hardPairs, s.wasHard[n] = append(hardPairs, n), true
			}
			if verdict != sat.Satisfiable {
				break
			}
			s.tryAround(solver.Support(), solver.Value)
		}
	}
	for n, output := range s.outputs() {
		if !s.failed && !s.weakened && output != aig.False {
			verdict := quickly(func(conflicts int) sat.Verdict { return solver.Solve(conflicts, output) })
			s.failed = verdict == sat.Satisfiable
			if verdict == sat.Undecided {
				hardOutputs = append(hardOutputs, n)
			}
		}
	}
	if !s.failed && !s.weakened && len(hardPairs)+len(hardOutputs) > 0 {
		s.step = s.withConditions(cycle)
		s.solveHard(hardPairs, hardOutputs)
	}
}

// claimsOf returns the conditions, on the step, under which a pair is claimed equal.
func (s *twinSearch) claimsOf(pair int) []aig.Lit {
	if s.when[pair] == nil {
		return []aig.Lit{aig.True}
	}
	return lists.Map(s.when[pair], s.condition)
}

// solveHard gives what plain SAT could not settle to all the means of a combinational proof.
func (s *twinSearch) solveHard(pairs, outputs []int) {
	b := aig.NewBuilder(s.step.NumSources(), s.step.NumAnds())
	image := b.Import(s.step, b.Sources())
	failures := aig.MapAll(lists.Pick(s.outputs(), outputs), image)
	for _, n := range pairs {
		failures = append(failures, b.And(s.differs(n).Map(image), b.OrAll(aig.MapAll(s.claimsOf(n), image))))
	}
	answer := sweep.Satisfy(s.budget.ctx, b.FinishWhole(s.boundary(len(failures)), failures), s.budget.left)
	s.budget.spend(answer.Spent)
	s.failed = answer.Verdict == sat.Undecided
	if answer.Verdict == sat.Satisfiable {
		s.tryAround(lists.UpTo(s.step.FirstAnd())[1:], func(source aig.Lit) bool { return answer.Witness.Sources[source.Node()-1] })
	}
}

// tryAround tries a solution, and vectors near it.
func (s *twinSearch) tryAround(support []aig.ID, value func(source aig.Lit) bool) {
	sources := make([]uint64, s.step.NumSources())
	for i := range sources {
		sources[i] = s.rng.Uint64()
	}
	for _, source := range support {
		flips := sources[source-1] & s.rng.Uint64() & s.rng.Uint64() & s.rng.Uint64() &^ 1
		sources[source-1] = aig.False.NotIf(value(source.Lit())).Mask() ^ flips
	}
	s.try(sources)
}
