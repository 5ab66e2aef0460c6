package blif

import (
	"slices"
	"strings"

	"aigsh/engine/format/internal/draft"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
)

// ignored holds the directives that leave the function alone.
var ignored = strings.Fields(`
	.area .delay .wire_load_slope .wire .input_arrival .default_input_arrival .output_required
	.default_output_required .input_drive .default_input_drive .output_load .default_output_load
	.max_input_load .default_max_input_load .and_gate_delay .cycle .clock_event .latch_order .code
	.param .attrib .no_merge .ltlformula`)

// triggerNames is indexed by ports.Trigger.
var triggerNames = []string{ports.Rising: "re", ports.Falling: "fe", ports.High: "ah", ports.Low: "al", ports.Asynchronous: "as"}

type parser struct {
	scanner
	d      *draft.Draft
	models []*model
	model  *model       // nil between models
	table  *table       // the one that rows belong to
	latest *annotations // the one that .cname and .attr belong to

	searched []searched
}

func parse(d *draft.Draft, source string) []*model {
	p := parser{scanner: scanner{rest: source}, d: d}
	p.statements()
	for i := 0; i < len(p.searched) && d.Err() == nil; i++ {
		p.open(p.searched[i])
		p.statements()
	}
	return p.models
}

func (p *parser) statements() {
	for p.d.Err() == nil && p.scan() {
		p.d.Line = p.line
		if p.fields[0][0] == '.' {
			p.table = nil
			p.directive(p.fields[0], p.fields[1:])
		} else {
			p.row()
		}
	}
}

func (p *parser) newModel(name string) *model {
	// Most files are one model, whose map is best made at its full size.
	const bytesPerName = 48
	expected := 0
	if len(p.models) == 0 {
		expected = len(p.rest) / bytesPerName
	}
	p.model = &model{name: name, line: p.line, locals: make(map[string]local, expected), tables: make([]table, 0, expected)}
	return p.model
}

func (p *parser) directive(name string, args []string) {
	switch {
	case name == ".model":
		p.models, p.latest = append(p.models, p.newModel(strings.Join(args, " "))), nil
	case name == ".search":
		p.search(args)
	case p.model != nil:
		p.statement(name, args)
	case len(p.models) == 0:
		p.models = append(p.models, p.newModel(""))
		p.statement(name, args)
	case name != ".end":
		p.d.Failf("%s stands after .end; start another .model, or remove the .end", name)
	}
}

func (p *parser) statement(name string, args []string) {
	m, latest := p.model, p.latest
	p.latest = nil
	switch name {
	case ".names":
		p.names(args)
	case ".inputs", ".input":
		m.inputs = p.mention(m.inputs, args)
	case ".outputs", ".output":
		m.outputs = p.mention(m.outputs, args)
	case ".clock":
		m.clocks = p.mention(m.clocks, args)
	case ".latch":
		p.latch(args)
	case ".subckt", ".gate":
		p.instance(name, args)
	case ".conn", ".barbuf":
		if len(args) != 2 {
			p.d.Failf("%s takes two signals: the driver, then the one it drives", name)
			return
		}
		m.wires = append(m.wires, connection{p.line, m.local(args[0]), m.local(args[1])})
	case ".cname", ".attr", ".param":
		p.latest = latest
		latest.add(name, args)
	case ".blackbox":
		m.blackBox = true
	case ".exdc":
		m.dontCare = p.newModel(m.name)
	case ".start_kiss":
		p.skipStateTable()
	case ".end":
		p.model = nil
	default:
		if !slices.Contains(ignored, name) {
			p.d.Failf("the directive %.40s is unknown or not supported; remove it, or flatten the file with the tool that wrote it", name)
		}
	}
}

func (p *parser) mention(list []mention, names []string) []mention {
	for _, name := range names {
		list = append(list, mention{p.model.local(name), p.line})
	}
	return list
}

func (p *parser) names(args []string) {
	if len(args) == 0 {
		p.d.Failf(".names needs at least the signal that it defines")
		return
	}
	m, inputs := p.model, len(args)-1
	for _, name := range args[:inputs] {
		m.fanins = append(m.fanins, m.local(name))
	}
	m.tables = append(m.tables, table{line: int32(p.line), output: m.local(args[inputs]), cover: logic.NewCover(inputs)})
	p.table = &m.tables[len(m.tables)-1]
}

func (p *parser) row() {
	t := p.table
	if t == nil {
		p.d.Failf("%.40q is neither a directive nor a row of a .names", p.fields[0])
		return
	}
	// SIS breaks long cubes across lines, so a cube may come in pieces.
	last, name := len(p.fields)-1, p.model.names[t.output]
	inputs, value := strings.Join(p.fields[:last], ""), p.fields[last]
	switch {
	case value != "0" && value != "1":
		p.d.Failf("a row of %s ends in %.40q; it must end in a blank and then 0 or 1", name, value)
	case len(inputs) != t.cover.Vars():
		p.d.Failf("a row of %s has %d columns for its %d inputs; give a 0, 1 or - for each", name, len(inputs), t.cover.Vars())
	case t.cover.Len() > 0 && t.inverted != (value == "0"):
		p.d.Failf("the rows of %s mix the outputs 0 and 1; list either the on-set or the off-set", name)
	default:
		t.inverted = value == "0"
		if bad := draft.SetCube(t.cover.Add(), inputs); bad != "" {
			p.d.Failf("a row of %s has the symbol %q; use 0, 1 or -", name, bad)
		}
	}
}

func (p *parser) latch(args []string) {
	const shortest, longest = 2, 5
	if len(args) < shortest || len(args) > longest {
		p.d.Failf(".latch has %d fields; write .latch INPUT OUTPUT [TYPE CLOCK] [RESET]", len(args))
		return
	}
	m, name := p.model, args[1]
	l := latch{line: p.line, data: m.local(args[0]), output: m.local(name), clock: noLocal, init: ports.Unknown}
	args = args[shortest:]
	if len(args) >= 2 {
		trigger := slices.Index(triggerNames, args[0])
		if trigger < 0 {
			p.d.Failf("latch %s has the type %.40q; use re, fe, ah, al or as", name, args[0])
		}
		l.trigger = ports.Trigger(trigger)
		if args[1] != "NIL" {
			l.clock = m.local(args[1])
		}
		args = args[2:]
	}
	if len(args) == 1 {
		init := slices.Index([]string{"0", "1", "2", "3"}, args[0])
		if init < 0 {
			p.d.Failf("latch %s has the reset value %.40s; use 0, 1, 2 (don't care) or 3 (unknown)", name, args[0])
		}
		l.init = ports.Init(init)
	}
	m.latches = append(m.latches, l)
	p.latest = &m.latches[len(m.latches)-1].annotations
}

func (p *parser) instance(directive string, args []string) {
	if len(args) == 0 {
		p.d.Failf("%s needs a name, and then PIN=SIGNAL for each pin", directive)
		return
	}
	m := p.model
	added := part{line: p.line, kind: args[0], isGate: directive == ".gate", pins: make([]pin, 0, len(args)-1)}
	for _, arg := range args[1:] {
		formal, actual, ok := strings.Cut(arg, "=")
		if !ok || formal == "" {
			p.d.Failf("%.40q on %s is not of the form PIN=SIGNAL", arg, added.kind)
		} else if actual != "" {
			added.pins = append(added.pins, pin{formal, m.local(actual)})
		}
	}
	m.parts = append(m.parts, added)
	p.latest = &m.parts[len(m.parts)-1].annotations
}

// add takes what matters from one of Yosys's annotations. Where they belong to nothing, a is nil.
func (a *annotations) add(directive string, args []string) {
	switch {
	case a == nil || len(args) == 0:
	case directive == ".cname":
		a.name = args[0]
	case directive == ".attr" && len(args) == 1:
		a.marks.Set(args[0], "1")
	case directive == ".attr":
		a.marks.Set(args[0], strings.Trim(args[1], `"`))
	}
}

func (p *parser) skipStateTable() {
	p.d.Notef("skipped the state table on line %d; only the logic is read", p.line)
	for p.scan() {
		if p.fields[0] == ".end_kiss" {
			return
		}
	}
	p.d.Failf("the file ends before the .end_kiss of this state table")
}
