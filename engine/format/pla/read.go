// Package pla reads and writes the two-level tables of Berkeley's Espresso.
package pla

import (
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/format/internal/draft"
	"aigsh/engine/format/internal/portlist"
	"aigsh/engine/logic"
	"aigsh/internal/text"
)

// maxColumns bounds .i and .o, which cost memory even if no row follows.
const maxColumns = 1 << 20

const unset = -1

// A table is the text of a PLA.
type table struct {
	file            string
	inputs, outputs int
	inputNames      []string
	outputNames     []string
	kind            string // f, fd, fr, fdr, r or dr
	promised        int    // by .p
	symbols         []byte // of all rows, end to end
	lines           []int  // where each row begins
	notes           []string
}

// Read reads a PLA of any type as one node for each output. The don't-cares, if
// there are any, are in the network's DontCare. The notes are for the user.
func Read(name string, data []byte) (net *logic.Network, notes []string, err error) {
	t := &table{file: name, inputs: unset, outputs: unset, promised: unset, kind: "fd"}
	source := text.Clean(data)
	if err := t.parse(source); err != nil {
		return nil, nil, err
	}
	if t.promised != unset && t.promised != len(t.lines) {
		t.notes = append(t.notes, name+": .p says "+strconv.Itoa(t.promised)+" rows, but there are "+strconv.Itoa(len(t.lines)))
	}
	if net, err = t.network(draft.Stem(name)); err != nil {
		return nil, nil, err
	}
	portlist.Restore(&net.Boundary, source)
	return net, t.notes, nil
}

func (t *table) width() int { return t.inputs + t.outputs }

// pending counts the symbols that the last row still lacks.
func (t *table) pending() int { return len(t.lines)*t.width() - len(t.symbols) }

func (t *table) parse(source string) error {
	t.symbols = make([]byte, 0, len(source))
	for number, line := range text.Lines(source) {
		line, _, _ = strings.Cut(line, "#")
		var err error
		line = strings.TrimLeft(line, " \t")
		if !strings.HasPrefix(line, ".") {
			err = t.row(number, line)
		} else if fields := text.Fields(line); fields[0] == ".e" || fields[0] == ".end" || t.pending() > 0 {
			break
		} else {
			err = t.directive(number, fields[0], fields[1:])
		}
		if err != nil {
			return err
		}
	}
	switch {
	case t.inputs == unset && t.outputs == unset:
		return text.Errorf(t.file, 0, "the file is empty; it needs at least .i and .o")
	case t.inputs == unset || t.outputs == unset:
		return text.Errorf(t.file, 0, "one of .i and .o is missing; give the numbers of inputs and of outputs")
	case t.pending() > 0:
		return text.Errorf(t.file, t.lines[len(t.lines)-1], "the table ends in the middle of this row, %d short of its %d symbols; check .i and .o, and the rows above",
			t.pending(), t.width())
	}
	return nil
}

func (t *table) directive(line int, name string, args []string) (err error) {
	switch name {
	case ".i":
		err = t.count(&t.inputs, line, name, args)
	case ".o":
		err = t.count(&t.outputs, line, name, args)
	case ".p":
		if rows, notNumber := strconv.Atoi(strings.Join(args, " ")); notNumber == nil {
			t.promised = rows
		}
	case ".ilb":
		t.inputNames = append(t.inputNames, args...)
		err = t.checkNames(line, name, len(t.inputNames), t.inputs)
	case ".ob":
		t.outputNames = append(t.outputNames, args...)
		err = t.checkNames(line, name, len(t.outputNames), t.outputs)
	case ".type":
		t.kind = strings.Join(args, " ")
		if !slices.Contains([]string{"f", "fd", "fr", "fdr", "r", "dr"}, t.kind) {
			err = text.Errorf(t.file, line, "the type %.40q is not supported; use f, fd, fr, fdr, r or dr", t.kind)
		}
	case ".phase", ".pair", ".model", ".name": // wishes to the minimizer, and titles
	case ".mv", ".kiss", ".label", ".symbolic", ".symbolic-output", ".s", ".r":
		err = text.Errorf(t.file, line, "%s belongs to multiple-valued or state tables; encode them in binary, or use read_kiss for a state table", name)
	default:
		err = text.Errorf(t.file, line, "the directive %.40s is unknown; remove it", name)
	}
	return err
}

func (t *table) count(field *int, line int, name string, args []string) error {
	n, err := strconv.Atoi(strings.Join(args, " "))
	if err != nil || n < 0 || n > maxColumns {
		return text.Errorf(t.file, line, "%s needs one number from 0 to the limit of %d, but has %.40q", name, maxColumns, strings.Join(args, " "))
	}
	if *field != unset && *field != n {
		return text.Errorf(t.file, line, "%s is given twice; remove one", name)
	}
	*field = n
	return nil
}

func (t *table) checkNames(line int, directive string, names, columns int) error {
	if columns != unset && names > columns {
		return text.Errorf(t.file, line, "%s has %d names for %d columns", directive, names, columns)
	}
	return nil
}

// row takes the symbols of one line, which may hold any part of a row.
func (t *table) row(number int, line string) error {
	for _, symbol := range line {
		if symbol <= ' ' || symbol == '|' {
			continue
		}
		if t.inputs == unset || t.outputs == unset || t.width() == 0 {
			return text.Errorf(t.file, number, "%.40q stands where there are no columns yet; put .i and .o first", line)
		}
		if t.pending() == 0 {
			t.lines = append(t.lines, number)
		}
		allowed, plane := "01-2", "an input"
		if t.pending() <= t.outputs {
			allowed, plane = "01-2~34", "an output"
		}
		if !strings.ContainsRune(allowed, symbol) {
			return text.Errorf(t.file, number, "the symbol %q cannot stand for %s; use one of %s", symbol, plane, allowed)
		}
		t.symbols = append(t.symbols, byte(symbol))
	}
	return nil
}
