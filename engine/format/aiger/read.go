// Package aiger reads and writes And-Inverter Graphs in the AIGER format,
// version 1.9 (Biere, Heljanko and Wieringa, 2011), both ASCII and binary.
package aiger

import (
	"bytes"
	"strconv"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/format/internal/draft"
	"aigsh/engine/format/internal/portlist"
	"aigsh/engine/ports"
	"aigsh/internal/text"
)

const (
	// maxUnlistedInputs bounds the inputs of a binary file, which take no room in it.
	maxUnlistedInputs = 1 << 20
	maxVariable       = 1<<31 - 1
)

// A header holds the counts M I L O A B C J F.
type header struct {
	binary                                    bool
	variables, inputs, latches, outputs, ands int
	bad, constraints, justice, fairness       int
}

// A literal is a number in the file, with its line.
type literal struct {
	value, line int
}

type reader struct {
	header
	file  string
	rest  string
	line  int // of the last line taken; 0 once binary data has made lines meaningless
	err   error
	notes []string

	boundary    ports.Boundary
	defined     []literal // ASCII only: the inputs, then the latches
	outputLits  []literal // outputs and properties of all kinds
	nextLits    []literal
	justiceSize []int
	afterGates  string
}

// Read reads an AIGER file of either kind. Gates are kept as they are, without
// hashing, unless they are trivial or unused. Properties become outputs. The
// notes are for the user.
func Read(name string, data []byte) (net *aig.Network, notes []string, err error) {
	r := &reader{file: name}
	net, err = r.read(data)
	return net, r.notes, err
}

func (r *reader) read(data []byte) (*aig.Network, error) {
	if bytes.HasPrefix(data, []byte("aig")) {
		r.rest = string(data)
	} else {
		r.rest = text.Clean(data)
	}
	r.readHeader()
	if r.err != nil {
		return nil, r.err
	}
	r.boundary.Name = draft.Stem(r.file)
	r.readState()
	r.readOutputs()
	if r.err != nil {
		return nil, r.err
	}
	b := aig.NewBuilder(r.inputs+r.latches, r.ands)
	var sinks []aig.Lit
	if r.binary {
		sinks = r.readBinaryGates(b)
	} else {
		sinks = r.readASCIIGates(b)
	}
	r.afterGates = r.rest
	r.readSymbols()
	if r.err != nil {
		return nil, r.err
	}
	portlist.Restore(&r.boundary, r.rest)
	return b.Finish(r.boundary, sinks), nil
}

func (r *reader) failAt(line int, format string, args ...any) {
	if r.err == nil {
		r.err = text.Errorf(r.file, line, format, args...)
	}
}

func (r *reader) nextLine() string {
	var line string
	line, r.rest, _ = strings.Cut(r.rest, "\n")
	if r.line > 0 {
		r.line++
	}
	return strings.TrimRight(line, " \t\r")
}

func (r *reader) readHeader() {
	fields := strings.Fields(r.nextLine())
	r.line = 1
	counts := []*int{&r.variables, &r.inputs, &r.latches, &r.outputs, &r.ands, &r.bad, &r.constraints, &r.justice, &r.fairness}
	const required = 5
	if len(fields) <= required || len(fields) > 1+len(counts) || fields[0] != "aig" && fields[0] != "aag" {
		r.failAt(1, "the header must be aig or aag, then the counts M I L O A, and at most B C J F")
		return
	}
	r.binary = fields[0] == "aig"
	for i, field := range fields[1:] {
		count, err := strconv.ParseUint(field, 10, 31)
		if err != nil {
			r.failAt(1, "the header has %.20q where a count up to %d belongs", field, maxVariable)
		}
		*counts[i] = int(count)
	}
	r.checkHeader()
}

// checkHeader refuses counts that the file is too short for, before anything
// is allocated for them.
func (r *reader) checkHeader() {
	used := r.inputs + r.latches + r.ands
	listed := r.latches + r.outputs + r.ands + r.bad + r.constraints + r.justice + r.fairness
	if !r.binary {
		listed += r.inputs
	}
	const leastBytes = 2 // a digit and a line end, or two deltas
	switch {
	case used > r.variables || r.binary && used != r.variables:
		r.failAt(1, "the header has M = %d, but I + L + A = %d", r.variables, used)
	case leastBytes*listed > len(r.rest)+1:
		r.failAt(1, "the header promises %d entries, but the file ends after %d more bytes; it is cut short or damaged", listed, len(r.rest))
	case r.inputs > maxUnlistedInputs+len(r.rest):
		r.failAt(1, "the header has %d inputs; the limit is %d more than the file has bytes", r.inputs, maxUnlistedInputs)
	}
}

// numbers reads a line of from least to most numbers, and returns how many there were.
func (r *reader) numbers(what string, least, most int) (values [3]int, n int) {
	if r.rest == "" {
		r.failAt(r.line, "the file ends where the header promises %s; it is cut short", what)
		return values, 0
	}
	line := r.nextLine()
	for field := range strings.FieldsSeq(line) {
		value, err := strconv.ParseUint(field, 10, 32)
		if err != nil || n == most {
			n = 0
			break
		}
		values[n] = int(value)
		n++
	}
	if n < least {
		r.failAt(r.line, "expected %s, but found %.40q; check the counts in the header", what, line)
	}
	return values, n
}

func (r *reader) literal(value int) literal {
	if value/2 > r.variables {
		r.failAt(r.line, "literal %d is past the header's last variable, %d", value, r.variables)
		value = 0
	}
	return literal{value, r.line}
}

// readState reads the inputs and the latches.
func (r *reader) readState() {
	for i := 0; i < r.inputs && !r.binary && r.err == nil; i++ {
		values, _ := r.numbers("an input", 1, 1)
		r.defined = append(r.defined, r.literal(values[0]))
	}
	r.boundary.Latches = make([]ports.Latch, r.latches)
	for i := 0; i < r.latches && r.err == nil; i++ {
		var own, next, reset int
		if r.binary {
			values, _ := r.numbers("a latch", 1, 2)
			own, next, reset = 2*(r.inputs+i+1), values[0], values[1]
		} else {
			values, _ := r.numbers("a latch", 2, 3)
			own, next, reset = values[0], values[1], values[2]
			r.defined = append(r.defined, r.literal(own))
		}
		r.nextLits = append(r.nextLits, r.literal(next))
		switch reset {
		case 0, 1:
			r.boundary.Latches[i].Init = ports.Init(reset)
		case own:
			r.boundary.Latches[i].Init = ports.Unknown
		default:
			r.failAt(r.line, "latch %d has the reset value %d; it must be 0, 1, or %d for unknown", own, reset, own)
		}
	}
}

func (r *reader) readOutputs() {
	r.readLiterals("an output", r.outputs)
	r.readLiterals("a bad-state property", r.bad)
	r.readLiterals("a constraint", r.constraints)
	for i := 0; i < r.justice && r.err == nil; i++ {
		values, _ := r.numbers("the size of a justice property", 1, 1)
		r.justiceSize = append(r.justiceSize, values[0])
	}
	for _, size := range r.justiceSize {
		r.readLiterals("a literal of a justice property", size)
	}
	r.readLiterals("a fairness constraint", r.fairness)
	if extra := len(r.outputLits) - r.outputs - r.bad; extra > 0 || r.justice > 0 {
		r.notef("its constraints (%d), justice properties (%d) and fairness constraints (%d) are now the last %d outputs; no command assumes or checks them as such",
			r.constraints, r.justice, r.fairness, extra)
	}
}

func (r *reader) readLiterals(what string, count int) {
	for i := 0; i < count && r.err == nil; i++ {
		values, _ := r.numbers(what, 1, 1)
		r.outputLits = append(r.outputLits, r.literal(values[0]))
	}
}
