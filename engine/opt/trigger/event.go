package trigger

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
)

// Event is something that happens in a cycle: any one of its terms, or all of those that And joins.
type Event []Term

// Term says that a signal has the value To, and if it is a Change, that it had From a cycle before.
// The signal is an input, a latch or an output, or a bus of them, with the lowest index as the low bit.
type Term struct {
	Signal   string
	From, To uint64
	Change   bool
	And      bool // it must hold together with the term before it
}

var termSyntax = regexp.MustCompile(`^(?:(.+):(\w+)->|(.+)=)(\w+)$`)

// Set reads an event such as "rx=0", "state:3->0" or "go=1&ready=1|reset=1". An *Event is a flag.Value.
func (e *Event) Set(text string) error {
	var event Event
	for part := range strings.SplitSeq(text, "|") {
		for i, spelled := range strings.Split(part, "&") {
			parts := termSyntax.FindStringSubmatch(strings.TrimSpace(spelled))
			if parts == nil {
				return errors.New("give a value (rx=0) or a change (state:3->0), or several with & or | between")
			}
			from, fromErr := strconv.ParseUint(cmp.Or(parts[2], "0"), 0, 64)
			to, toErr := strconv.ParseUint(parts[4], 0, 64)
			if fromErr != nil || toErr != nil {
				return errors.New("give the values as numbers, such as 3, 0x3 or 0b11")
			}
			event = append(event, Term{Signal: parts[1] + parts[3], From: from, To: to, Change: parts[1] != "", And: i > 0})
		}
	}
	*e = event
	return nil
}

// String returns the event as Set reads it.
func (e Event) String() string {
	spell := func(t Term) string {
		if t.Change {
			return fmt.Sprintf("%s:%d->%d", t.Signal, t.From, t.To)
		}
		return fmt.Sprintf("%s=%d", t.Signal, t.To)
	}
	return strings.Join(lists.Map(e.parts(), func(part Event) string { return strings.Join(lists.Map(part, spell), "&") }), "|")
}

// parts splits an event into its alternatives.
func (e Event) parts() (parts []Event) {
	for i, term := range e {
		if i == 0 || !term.And {
			parts = append(parts, nil)
		}
		parts[len(parts)-1] = append(parts[len(parts)-1], term)
	}
	return parts
}

// signals are those that events can name, in the order of a recorded trace.
type signals struct {
	names []string
	lits  []aig.Lit
	words []ident.Word

	gateable []int  // the latches that a trigger can serve
	foreign  []bool // by column: it depends on another clock than theirs, or is a clock
	stored   []bool // by column: it reads nothing but flip-flops on their edge
	byName   map[string][]int
}

func signalsOf(net *aig.Network) (s signals) {
	for i := range net.LatchSource(len(net.Latches)) {
		s.names, s.lits = append(s.names, net.SourceName(i)), append(s.lits, net.Source(i))
	}
	words := slices.Concat(ident.Words(s.names, 0), ident.Words(net.Outputs, len(s.names)))
	s.names, s.lits, s.byName = append(s.names, net.Outputs...), append(s.lits, net.Sinks()[:len(net.Outputs)]...), map[string][]int{}
	for _, word := range words {
		if s.byName[word.Name] == nil {
			s.words, s.byName[word.Name] = append(s.words, word), word.Bits
		}
	}
	for column, name := range s.names {
		if s.byName[name] == nil {
			s.byName[name] = []int{column}
		}
	}

	domains, own := clocking.Domains(net), clocking.NoClock
	untouchable, stored := domains.Untouchable(), make([]bool, net.Len())
	for _, latch := range clocking.BusiestDomain(&net.Boundary) {
		own, stored[net.Source(net.LatchSource(latch)).Node()] = domains.OfLatch[latch], true
		if net.Latches[latch].Enable == "" && !untouchable[latch] {
			s.gateable = append(s.gateable, latch)
		}
	}
	clocks := slices.Concat(domains.OfSource[:net.LatchSource(len(net.Latches))], domains.OfOutputs())
	for _, clock := range clocks {
		s.foreign = append(s.foreign, !clock.Suits(own))
	}
	for id := range net.Ands() {
		x, y := net.Fanins(id)
		stored[id] = stored[x.Node()] && stored[y.Node()]
	}
	s.stored = lists.Map(s.lits, func(l aig.Lit) bool { return stored[l.Node()] })
	return s
}

// foresees reports whether some terms are known a cycle ahead, from the data of registers.
func (s *signals) foresees(terms Event) bool {
	return !slices.ContainsFunc(terms, func(t Term) bool { return slices.Contains(lists.Pick(s.stored, s.find(t.Signal)), false) })
}

func (s *signals) anyForeign(columns []int) bool {
	return slices.ContainsFunc(columns, func(column int) bool { return s.foreign[column] })
}

// find returns the columns of a signal, or nil.
func (s *signals) find(name string) []int { return s.byName[name] }

func (s *signals) columns(t Term) ([]int, error) {
	columns := s.find(t.Signal)
	if columns == nil {
		return nil, fmt.Errorf("no input, latch, output or wire is called %q; print_io lists them", t.Signal)
	}
	if s.anyForeign(columns) {
		return nil, fmt.Errorf("%s belongs to another clock, and could cut the gate's pulses; name a synchronised copy of it", t.Signal)
	}
	if value := max(t.From, t.To); bits.Len64(value) > len(columns) {
		return nil, fmt.Errorf("%s is %d wide, and so cannot be %d", t.Signal, len(columns), value)
	}
	return columns, nil
}
