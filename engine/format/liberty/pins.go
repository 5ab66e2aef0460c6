package liberty

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"aigsh/internal/ident"
)

// maxPins bounds the pins of a cell, counting each bit of a bus.
const maxPins = 1 << 14

// pin is one pin, or one bit of a bus or bundle.
type pin struct {
	name     string
	group    *statement // its own statements, after those that it inherits from its bus
	position int        // in its bus
	width    int        // of its bus; 0 for a plain pin
	input    int        // its index among the cell's inputs, or cells.NoPin
}

// collectPins lists the cell's pins in file order, with buses and bundles spelled out.
func (r *cellReader) collectPins() {
	for i := range r.group.body {
		switch s := &r.group.body[i]; {
		case !s.group:
		case s.name == "pin":
			for _, name := range s.words() {
				r.addPin(&pin{name: name, group: s})
			}
		case s.name == "bus":
			r.addBus(s, r.busBits(s))
		case s.name == "bundle" && s.find("members") != nil:
			r.addBus(s, s.find("members").words())
		}
	}
}

func (r *cellReader) addPin(p *pin) {
	switch {
	case r.byName[p.name] != nil:
		r.fail(p.group, "cell %s has two pins named %.40s; remove one", r.cell.Name, p.name)
	case len(r.pins) == maxPins:
		r.fail(p.group, "cell %s has more than %d pins", r.cell.Name, maxPins)
	default:
		p.name = strings.Clone(p.name)
		r.pins, r.byName[p.name] = append(r.pins, p), p
	}
}

func (r *cellReader) addBus(bus *statement, bits []string) {
	if r.err != nil {
		return
	}
	shared := *bus
	shared.body = slices.DeleteFunc(slices.Clone(bus.body), func(s statement) bool { return s.name == "pin" })
	own := map[string]*statement{}
	for group := range bus.groups("pin") {
		merged := *group
		merged.body = slices.Concat(shared.body, group.body)
		for _, word := range group.words() {
			for _, name := range expand(word, len(bits)) {
				own[name] = &merged
			}
		}
	}
	for position, name := range bits {
		p := &pin{name: name, group: cmp.Or(own[name], &shared), position: position, width: len(bits)}
		r.addPin(p)
		r.buses[bus.value()] = append(r.buses[bus.value()], p)
	}
}

func (r *cellReader) busBits(bus *statement) []string {
	name := bus.attribute("bus_type")
	kind := r.busTypes[name]
	for local := range r.group.groups("type") {
		if local.value() == name {
			kind = local
		}
	}
	if kind == nil {
		r.fail(bus, "bus %.40s has the type %.40q, which the library does not define", bus.value(), name)
	}
	if r.err != nil {
		return nil
	}
	from, to := r.number(kind, "bit_from", 0), r.number(kind, "bit_to", 0)
	if from == to {
		to = from + r.number(kind, "bit_width", 1) - 1
	}
	if min(from, to) < 0 || max(from, to) >= maxPins {
		r.fail(kind, "the bits of type %.40s are not between 0 and %d", name, maxPins-1)
		return nil
	}
	return bitNames(bus.value(), int(from), int(to))
}

// expand spells out a range such as A[3:0], of at most width bits. Any other word stands for itself.
func expand(word string, width int) []string {
	bus, bounds, _ := strings.Cut(strings.TrimSuffix(word, "]"), "[")
	left, right, _ := strings.Cut(bounds, ":")
	from, leftErr := strconv.ParseUint(left, 10, 16)
	to, rightErr := strconv.ParseUint(right, 10, 16)
	if leftErr != nil || rightErr != nil || int(max(from, to)-min(from, to)) >= width {
		return []string{word}
	}
	return bitNames(bus, int(from), int(to))
}

func bitNames(bus string, from, to int) []string {
	var names []string
	for bit := from; ; bit += cmp.Compare(to, from) {
		names = append(names, ident.Bit(bus, bit))
		if bit == to {
			return names
		}
	}
}

// resolve returns the pins that a name means to the pin from. A bus means its
// bit in the same position if both are as wide, and otherwise all its bits.
func (r *cellReader) resolve(name string, from *pin) []*pin {
	if p := r.byName[name]; p != nil {
		return []*pin{p}
	}
	bits := r.buses[name]
	if from != nil && from.width == len(bits) && len(bits) > 0 {
		return bits[from.position : from.position+1]
	}
	return bits
}
