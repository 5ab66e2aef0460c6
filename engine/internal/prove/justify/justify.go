// Package justify answers small satisfiability questions on a network of gates
// that changes between any two of them.
//
// Package sat keeps clauses from call to call, which pays when a circuit holds
// still. Here nothing is prepared and nothing is kept: the solver works
// backwards from the asked values, gate by gate from their truth tables, until
// every value is justified by its gate's inputs (Roth's D-algorithm, 1966). It
// learns a clause from each conflict (Marques-Silva and Sakallah, GRASP, 1996).
// A question that is settled near where it was asked takes microseconds.
package justify

import (
	"math/bits"

	"aigsh/engine/internal/boolean/truth"
)

// Var numbers a signal.
type Var int32

// Verdict is the answer to a question.
type Verdict uint8

// The verdicts.
const (
	Undecided Verdict = iota
	Possible
	Impossible
)

// Solver holds a network. A signal that was never defined is a free input.
type Solver struct {
	gates  []gate
	states []state
	values []value

	trail      []Var
	propagated int     // how much of the trail has had its consequences drawn
	justified  int     // and how much is known to be justified
	levels     []level // one for each decision
	touched    []Var
	watches    []watch
	clauses    [][]literal
	literals   []literal // the memory of clauses
	cause      []Var
	steps      int
}

type gate struct {
	function truth.Word
	in       [truth.WordVars]Var
	pins     uint8
	defined  bool
}

type value uint8

const (
	unknown value = iota
	zero
	one
)

type literal struct {
	v     Var
	value value
}

// A constraint is the gate of a Var, or if negative the complement of a clause's index.
type constraint int32

type state struct {
	reason          constraint
	level, position int32
	watches         int32 // the first of a list, plus one
	touched, active bool  // active: the gate is watching its inputs
	seen            bool
}

type watch struct {
	constraint constraint
	next       int32
}

type level struct{ trail, justified int }

// New returns a solver with that many signals.
func New(signals int) *Solver {
	return &Solver{gates: make([]gate, signals), states: make([]state, signals), values: make([]value, signals)}
}

// Define makes v a function of at most six other signals.
func (s *Solver) Define(v Var, function truth.Word, in ...Var) {
	g := &s.gates[v]
	g.function, g.pins, g.defined = function, uint8(copy(g.in[:], in)), true
}

// Any makes signals from first on into a tree of ORs over the inputs, which it
// overwrites. It returns the last of them, which is the root.
func (s *Solver) Any(first Var, inputs []Var) Var {
	for v := first; ; v++ {
		group, or := inputs[:min(len(inputs), truth.WordVars)], truth.False
		for pin := range group {
			or |= truth.Var(pin)
		}
		s.Define(v, or, group...)
		if len(group) == len(inputs) {
			return v
		}
		inputs = inputs[len(group)-1:]
		inputs[0] = v
	}
}

// Value returns what a signal is in the example of the last Possible, if it matters there.
func (s *Solver) Value(v Var) (isOne, matters bool) {
	return s.values[v] == one, s.values[v] != unknown
}

// Solve asks whether all the goals can be 1 at once. It gives up after that
// many conflicts. The gates of nearby also pass values forwards from the start.
func (s *Solver) Solve(conflicts int, goals, nearby []Var) Verdict {
	s.reset()
	for _, v := range nearby {
		s.activate(v)
	}
	for _, v := range goals {
		s.assign(v, one, constraint(v))
	}
	for {
		if broken, found := s.propagate(); found {
			if len(s.levels) == 0 || !s.learn(broken) {
				return Impossible
			}
			conflicts--
			if conflicts < 0 {
				return Undecided
			}
		} else if !s.decide() {
			return Possible
		}
	}
}

// Steps counts the values that the last question set, which is a measure of its time.
func (s *Solver) Steps() int { return s.steps }

func (s *Solver) reset() {
	s.steps = 0
	for _, v := range s.touched {
		s.states[v], s.values[v] = state{}, unknown
	}
	s.trail, s.levels, s.touched, s.watches = s.trail[:0], s.levels[:0], s.touched[:0], s.watches[:0]
	s.clauses, s.literals, s.propagated, s.justified = s.clauses[:0], s.literals[:0], 0, 0
}

func (s *Solver) touch(v Var) *state {
	st := &s.states[v]
	if !st.touched {
		st.touched, s.touched = true, append(s.touched, v)
	}
	return st
}

func (s *Solver) watch(v Var, c constraint) {
	st := s.touch(v)
	s.watches = append(s.watches, watch{c, st.watches})
	st.watches = int32(len(s.watches))
}

func (s *Solver) activate(v Var) {
	if st, g := s.touch(v), &s.gates[v]; !st.active && g.defined {
		st.active = true
		s.watch(v, constraint(v))
		for _, in := range g.in[:g.pins] {
			s.watch(in, constraint(v))
		}
	}
}

func (s *Solver) assign(v Var, to value, reason constraint) {
	st := &s.states[v]
	if !st.active {
		s.activate(v)
	}
	st.reason, st.level, st.position = reason, int32(len(s.levels)), int32(len(s.trail))
	s.values[v], s.trail = to, append(s.trail, v)
	s.steps++
}

// rowsWhere holds, by pin and value, the rows of a truth table that agree.
var rowsWhere = func() (rows [truth.WordVars][4]truth.Word) {
	for pin := range rows {
		rows[pin] = [4]truth.Word{unknown: truth.True, zero: ^truth.Var(pin), one: truth.Var(pin)}
	}
	return rows
}()

// rows returns the rows that agree with what is known of a gate's inputs.
func (s *Solver) rows(g *gate) truth.Word {
	rows := truth.True
	for pin, in := range g.in[:g.pins] {
		rows &= rowsWhere[pin][s.values[in]&3]
	}
	return rows
}

// giving returns the rows in which the gate has that value.
func (g *gate) giving(out value) truth.Word { return g.function.NotIf(out == zero) }

func (s *Solver) propagate() (broken constraint, found bool) {
	for ; s.propagated < len(s.trail); s.propagated++ {
		for w := s.states[s.trail[s.propagated]].watches; w != 0; w = s.watches[w-1].next {
			c := s.watches[w-1].constraint
			if c >= 0 && !s.implyGate(Var(c)) || c < 0 && !s.implyClause(c) {
				return c, true
			}
		}
	}
	return 0, false
}

// implyGate assigns what a gate forces, and reports false if it cannot hold.
func (s *Solver) implyGate(v Var) bool {
	g := &s.gates[v]
	open := s.rows(g)
	if s.values[v] == unknown {
		if open&g.function == 0 {
			s.assign(v, zero, constraint(v))
		} else if open&^g.function == 0 {
			s.assign(v, one, constraint(v))
		}
		return true
	}
	rows := open & g.giving(s.values[v])
	if rows == 0 || rows == open {
		return rows != 0
	}
	for pin, in := range g.in[:g.pins] {
		if s.values[in] != unknown {
			continue
		}
		if rows&rowsWhere[pin][zero] == 0 {
			s.assign(in, one, constraint(v))
		} else if rows&rowsWhere[pin][one] == 0 {
			s.assign(in, zero, constraint(v))
		}
	}
	return true
}

func (s *Solver) implyClause(c constraint) bool {
	var last literal
	for _, l := range s.clauses[^c] {
		switch s.values[l.v] {
		case l.value:
			return true
		case unknown:
			if last.value != unknown {
				return true
			}
			last = l
		}
	}
	if last.value != unknown {
		s.assign(last.v, last.value, c)
	}
	return last.value != unknown
}

// decide takes the earliest gate that is not yet justified, and sets the input
// that leaves it the most ways to be. It reports false if there is no such gate.
func (s *Solver) decide() bool {
	for ; s.justified < len(s.trail); s.justified++ {
		v := s.trail[s.justified]
		g := &s.gates[v]
		open := s.rows(g)
		rows := open & g.giving(s.values[v])
		if !g.defined || rows == open {
			continue
		}
		var best literal
		most := 0
		for pin, in := range g.in[:g.pins] {
			for to := zero; to <= one && s.values[in] == unknown; to++ {
				if ways := bits.OnesCount64(uint64(rows & rowsWhere[pin][to])); ways > most {
					best, most = literal{in, to}, ways
				}
			}
		}
		s.levels = append(s.levels, level{len(s.trail), s.justified})
		s.assign(best.v, best.value, constraint(best.v))
		return true
	}
	return false
}
