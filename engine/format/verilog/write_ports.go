package verilog

import (
	"cmp"
	"fmt"
	"slices"

	"aigsh/engine/format/internal/naming"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
)

// A port is one name of a module's header: a scalar or a bus.
type port struct {
	name, direction string
	bounds          string   // "[3:0] " for a bus
	bits            []string // the names of the circuit's ports behind it
	attribute       string
}

func (p port) declaration(keyword string) string {
	return keyword + " " + p.bounds + identifier(p.name) + ";\n"
}

// styleFor keeps the names of possible buses from the circuit's inner signals.
func styleFor(b *ports.Boundary) naming.Style {
	style := naming.Style{Spell: spell, DistinctPorts: true}
	taken := ident.Set(b.Outputs)
	for i := range b.NumSources() {
		taken[b.SourceName(i)] = true
	}
	for _, name := range slices.Concat(b.Inputs, b.Outputs) {
		if bus, _, ok := ident.SplitBit(name); ok && !taken[bus] {
			style.Reserved, taken[bus] = append(style.Reserved, bus), true
		}
	}
	return style
}

// groupPorts lists the module's ports. A run such as a[0], a[1], a[2] becomes a bus.
func (w *writer) groupPorts(needsClock bool) {
	w.bits = map[string]string{}
	free := ident.Set(w.names.Reserved())
	declared := map[string]ports.Bus{}
	for _, bus := range w.boundary.Buses {
		declared[bus.Name] = bus
	}
	add := func(direction string, names []string) {
		for len(names) > 0 {
			run := runLength(names)
			if bus, low, ok := ident.SplitBit(names[0]); ok && free[bus] && isBus(bus, low, run, declared) {
				w.addBus(direction, bus, low, names[:run], declared[bus].Left < declared[bus].Right)
				free[bus] = false
			} else {
				for i := range run {
					w.addScalar(port{name: names[i], direction: direction})
				}
			}
			names = names[run:]
		}
	}
	add("input", w.names.Signals[:len(w.boundary.Inputs)])
	add("output", w.names.Outputs)
	w.followHeader()
	for _, name := range w.names.ExternalClocks() {
		w.addClock(name, externalClockAttribute)
	}
	if needsClock {
		name := "clock"
		if !w.names.Has("clk") {
			name = "clk"
		}
		w.clock = w.names.Fresh(name)
		w.addClock(w.clock, implicitClockAttribute)
	}
}

// runLength counts the leading names that are rising bits of one vector. It is at least 1.
func runLength(names []string) int {
	bus, low, ok := ident.SplitBit(names[0])
	n := 1
	for ; ok && n < len(names); n++ {
		if next, index, _ := ident.SplitBit(names[n]); next != bus || index != low+n {
			break
		}
	}
	return n
}

const abcBusWidth = 128

// isBus decides whether a run is written as a vector. One that no file declared
// must have a plain name, since few tools read the bits of an escaped one, and
// must be within the indexes that ABC reads.
func isBus(name string, low, length int, declared map[string]ports.Bus) bool {
	if _, known := declared[name]; known {
		return true
	}
	return length > 1 && low >= 0 && low+length <= abcBusWidth && isPlain(name)
}

func (w *writer) addBus(direction, name string, low int, bits []string, ascending bool) {
	left, right := low+len(bits)-1, low
	if ascending {
		left, right = right, left
	}
	w.ports = append(w.ports, port{name: name, direction: direction, bounds: fmt.Sprintf("[%d:%d] ", left, right), bits: bits})
	for _, bit := range bits {
		w.bits[bit] = identifier(name) + bit[len(name):]
	}
}

func (w *writer) addScalar(p port) {
	p.bits = []string{p.name}
	w.ports, w.bits[p.name] = append(w.ports, p), identifier(p.name)
}

func (w *writer) addClock(name, attribute string) {
	w.addScalar(port{name: name, direction: "input", attribute: attribute})
	w.warnings = append(w.warnings, "Verilog needs a port for each clock: added the input "+name)
}

// followHeader puts the ports in the order in which they were read. New ones come last.
func (w *writer) followHeader() {
	fromEnd := map[string]int{}
	for i, name := range w.boundary.Header {
		fromEnd[name] = i - len(w.boundary.Header)
	}
	slices.SortStableFunc(w.ports, func(a, b port) int { return cmp.Compare(fromEnd[a.name], fromEnd[b.name]) })
}
