// Package kiss reads and writes state tables in KISS2, as the BLIF manual (1992) and SIS have it:
// alone, or as all there is to a model of BLIF.
package kiss

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/format/internal/draft"
	"aigsh/engine/fsm"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
	"aigsh/internal/lists"
	"aigsh/internal/text"
)

const unset = -1

// A mention is the words of a directive that can be checked only at the end.
type mention struct {
	line  int
	words []string
}

type parser struct {
	fsm.Table
	file  string
	line  int
	notes []string

	inputs, outputs, rows, states int // as the header has them
	numbers                       map[string]fsm.State
	lines                         []int // by row
	start                         mention
	codes                         []mention
	hasEnded                      bool
}

// Read reads a table. The notes are for the user.
func Read(name string, data []byte) (table *fsm.Table, notes []string, err error) {
	p := &parser{file: name, inputs: unset, outputs: unset, rows: unset, states: unset, numbers: map[string]fsm.State{"*": fsm.Any, "ANY": fsm.Any, "-": fsm.Any}}
	var words []string
	for number, line := range text.Lines(text.Clean(data)) {
		if len(words) == 0 {
			p.line = number
		}
		line, _, _ = strings.Cut(line, "#")
		line, continues := strings.CutSuffix(strings.TrimRight(line, " \t"), `\`)
		if words = append(words, text.Fields(line)...); continues {
			continue
		}
		if err := p.statement(words); err != nil {
			return nil, nil, err
		}
		words = nil
	}
	if len(words) > 0 {
		return nil, nil, p.errorf(`the file ends after a \; complete the line`)
	}
	for _, finish := range []func() error{p.namePorts, p.findStart, p.spreadRows, p.takeCodes} {
		p.line = 0
		if err := finish(); err != nil {
			return nil, nil, err
		}
	}
	p.Name = cmp.Or(p.Name, draft.Stem(name))
	return &p.Table, p.notes, nil
}

func (p *parser) errorf(format string, args ...any) error {
	return text.Errorf(p.file, p.line, format, args...)
}

func (p *parser) statement(words []string) error {
	if len(words) == 0 {
		return nil
	}
	name, args := words[0], words[1:]
	switch name {
	case ".i":
		return p.count(&p.inputs, words, fsm.MaxColumns)
	case ".o":
		return p.count(&p.outputs, words, fsm.MaxColumns)
	case ".p":
		return p.count(&p.rows, words, fsm.MaxRows)
	case ".s":
		return p.count(&p.states, words, fsm.MaxStates)
	case ".r":
		if len(args) != 1 || p.start.words != nil {
			return p.errorf(".r must be given once, with one state")
		}
		p.start = mention{p.line, args}
	case ".code":
		p.codes = append(p.codes, mention{p.line, args})
	case ".ilb", ".inputs":
		p.Inputs = append(p.Inputs, args...)
	case ".ob", ".outputs":
		p.Outputs = append(p.Outputs, args...)
	case ".model":
		p.Name = strings.Join(args, " ")
	case ".e", ".end", ".end_kiss":
		p.hasEnded = true
	case ".start_kiss", ".kiss", ".type", ".latch_order", ".clock":
	default:
		if name[0] == '.' {
			return p.errorf("the directive %.40s has no place in a state table; remove it", name)
		}
		return p.row(words)
	}
	return nil
}

func (p *parser) count(field *int, words []string, most int) error {
	value := strings.Join(words[1:], " ")
	n, err := strconv.Atoi(value)
	switch {
	case err != nil || n < 0 || n > most:
		return p.errorf("%s needs one number from 0 to the limit of %d, but has %.40q", words[0], most, value)
	case *field != unset && *field != n:
		return p.errorf("%s is given twice; remove one", words[0])
	}
	*field = n
	return nil
}

func (p *parser) row(words []string) error {
	switch {
	case p.inputs == unset || p.outputs == unset:
		return p.errorf("%.40q stands where there are no columns yet; put .i and .o first", words[0])
	case p.hasEnded:
		return p.errorf("%.40q stands after the end of the table; move it up, or remove it", words[0])
	case p.inputs == 0:
		words = slices.Insert(words, 0, "")
	}
	if p.outputs == 0 {
		words = append(words, "")
	}
	if len(words) != 4 {
		return p.errorf("a row has the inputs, the state, the next state and the outputs, with blanks between these and nowhere else")
	}
	row := fsm.Row{Input: words[0], From: p.state(words[1]), To: p.state(words[2]), Output: words[3]}
	p.Rows, p.lines = append(p.Rows, row), append(p.lines, p.line)
	if len(p.Rows) > fsm.MaxRows || len(p.States) > fsm.MaxStates {
		return p.errorf("the table is past the limit of %d rows or %d states", fsm.MaxRows, fsm.MaxStates)
	}
	return cmp.Or(p.checkValues(row.Input, "inputs", ".i", p.inputs), p.checkValues(row.Output, "outputs", ".o", p.outputs))
}

func (p *parser) checkValues(values, what, directive string, columns int) error {
	switch {
	case strings.Trim(values, "01-") != "":
		return p.errorf("the %s of this row are %.40q; use only 0, 1 and -", what, values)
	case len(values) != columns:
		return p.errorf("this row has %d %s, but %s says %d; mend one of them", len(values), what, directive, columns)
	}
	return nil
}

func (p *parser) state(name string) fsm.State {
	if _, seen := p.numbers[name]; !seen {
		p.numbers[name], p.States = fsm.State(len(p.States)), append(p.States, name)
	}
	return p.numbers[name]
}

func (p *parser) namePorts() error {
	if len(p.States) == 0 {
		return p.errorf("there is no state; a table needs .i, .o and rows such as \"01 idle busy 1\"")
	}
	if p.Inputs == nil {
		p.Inputs = ports.Numbered("x", p.inputs)
	}
	if p.Outputs == nil {
		p.Outputs = lists.Map(ports.Numbered("z", p.outputs), ident.PoolOf(p.Inputs).Fresh)
	}
	if len(p.Inputs) != p.inputs || len(p.Outputs) != p.outputs {
		return p.errorf("%d inputs and %d outputs have names, but the table has %d and %d; give one for each column", len(p.Inputs), len(p.Outputs), p.inputs, p.outputs)
	}
	var names ident.Pool
	for _, name := range slices.Concat(p.Inputs, p.Outputs) {
		if names.Fresh(name) != name {
			return p.errorf("two ports are called %.40s; rename one", name)
		}
	}
	return nil
}

// findStart takes the first state that the rows name, unless .r gives another.
func (p *parser) findStart() error {
	if p.start.words == nil {
		return nil
	}
	start, known := p.numbers[p.start.words[0]]
	if !known {
		p.line = p.start.line
		return p.errorf("no row has the state %.40s; give one that is in the table", p.start.words[0])
	}
	p.Start = max(start, 0)
	return nil
}

// spreadRows gives each state its copy of the rows that hold in any, and checks the whole.
func (p *parser) spreadRows() error {
	for _, count := range []struct {
		directive, noun string
		promised, found int
	}{{".p", "rows", p.rows, len(p.Rows)}, {".s", "states", p.states, len(p.States)}} {
		if count.promised != unset && count.promised != count.found {
			p.notes = append(p.notes, fmt.Sprintf("%s: %s says %d %s, but there are %d", p.file, count.directive, count.promised, count.noun, count.found))
		}
	}
	rows, lines := p.Rows, p.lines
	p.Rows, p.lines = nil, nil
	for i, row := range rows {
		states := []fsm.State{row.From}
		if row.From == fsm.Any {
			states = lists.UpTo(fsm.State(len(p.States)))
		}
		for _, row.From = range states {
			p.Rows, p.lines = append(p.Rows, row), append(p.lines, lines[i])
		}
		if p.line = lines[i]; len(p.Rows) > fsm.MaxRows {
			return p.errorf("with a row for each state that * stands for, the table is past the limit of %d", fsm.MaxRows)
		}
	}
	if first, second, found := p.Conflict(); found {
		p.line = p.lines[second]
		return p.errorf("this row and that on line %d apply to the same inputs in state %.40s, and do not agree; mend one of them", p.lines[first], p.States[p.Rows[first].From])
	}
	return nil
}

func (p *parser) takeCodes() error {
	if p.codes == nil {
		return nil
	}
	p.Codes = make([]string, len(p.States))
	taken := map[string]bool{}
	for _, m := range p.codes {
		p.line = m.line
		if len(m.words) != 2 || strings.Trim(m.words[1], "01") != "" || len(m.words[1]) > fsm.MaxColumns {
			return p.errorf(".code needs a state, and then up to %d of 0 and 1", fsm.MaxColumns)
		}
		state, known := p.numbers[m.words[0]]
		switch code := m.words[1]; {
		case !known || state == fsm.Any:
			return p.errorf("no row has the state %.40s; remove its code", m.words[0])
		case p.Codes[state] != "" || taken[code]:
			return p.errorf("the state %.40s or the code %.40s is given twice; each state needs one of its own", m.words[0], code)
		case len(code) != len(p.codes[0].words[1]):
			return p.errorf("this code is not as long as the first; give all the same bits")
		default:
			p.Codes[state], taken[code] = code, true
		}
	}
	if state := slices.Index(p.Codes, ""); state >= 0 {
		return p.errorf("the state %.40s has no code; give one to each, or to none", p.States[state])
	}
	return nil
}
