package draft

import (
	"cmp"

	"aigsh/engine/ports"
	"aigsh/internal/ident"
)

// A frame is the boundary of a draft, with the signal behind each source and sink.
type frame struct {
	ports.Boundary
	sources, sinks []Signal

	draft      *Draft
	names      ident.Pool
	sourceName map[Signal]string
	controls   map[Signal]string
	fromBox    map[Signal]bool
}

func (d *Draft) frame() *frame {
	f := &frame{
		Boundary:   ports.Boundary{Name: d.Name, Buses: d.Buses, Header: d.Header},
		draft:      d,
		sourceName: make(map[Signal]string, len(d.inputs)+len(d.latches)),
		controls:   map[Signal]string{},
		fromBox:    map[Signal]bool{},
	}
	for _, input := range d.inputs {
		f.Inputs = append(f.Inputs, f.addSource(input.signal))
	}
	for _, output := range d.outputs {
		f.Outputs, f.sinks = append(f.Outputs, output.name), append(f.sinks, output.signal)
	}
	for _, latch := range d.latches {
		f.Latches = append(f.Latches, ports.Latch{Name: f.addSource(latch.Output), Init: latch.Init, Trigger: latch.Trigger})
		f.sinks = append(f.sinks, latch.Data)
	}
	for _, box := range d.boxes {
		for _, pin := range box.Pins {
			if pin.Output {
				for _, s := range pin.Signals {
					f.BoxOutputs, f.fromBox[s] = append(f.BoxOutputs, f.addSource(s)), true
				}
			}
		}
	}
	for i, latch := range d.latches {
		l := &f.Latches[i]
		l.Clock, l.Enable = f.clock(latch.Clock), f.control(latch.Enable, "enable")
		l.Clear, l.Preset = f.control(latch.Clear, "clear"), f.control(latch.Preset, "preset")
		if latch.Clock != None && l.Clock == "" && l.Trigger == ports.Rising {
			l.Trigger = ports.Implicit
		}
	}
	for _, box := range d.boxes {
		f.Boxes = append(f.Boxes, f.box(box))
	}
	return f
}

// addSource names a source. Two can clash where flattening makes up a name
// that the file uses too.
func (f *frame) addSource(s Signal) string {
	name := f.names.Fresh(f.draft.NameOf(s))
	f.sources, f.sourceName[s] = append(f.sources, s), name
	return name
}

func (f *frame) clock(s Signal) string {
	if s == None {
		return ""
	}
	s = f.draft.resolve(s)
	if f.draft.wires[s].driver == externalClock && f.sourceName[s] == "" {
		if f.draft.NameOf(s) == "" {
			return ""
		}
		f.sourceName[s] = f.names.Fresh(f.draft.NameOf(s))
	}
	if name, isSource := f.sourceName[s]; isSource {
		return name
	}
	return f.control(s, "clock")
}

// control returns the name of the control that s drives, and adds it if it is new.
func (f *frame) control(s Signal, role string) string {
	if s == None {
		return ""
	}
	s = f.draft.resolve(s)
	if name, known := f.controls[s]; known {
		return name
	}
	// A control may share the name of the input or latch that drives it, but
	// not of a box output: the name alone gives the direction of a box's pin.
	name, isSource := f.sourceName[s]
	if !isSource || f.fromBox[s] {
		name = f.names.Fresh(cmp.Or(f.draft.NameOf(s), role))
	}
	f.controls[s] = name
	f.Controls, f.sinks = append(f.Controls, name), append(f.sinks, s)
	return name
}

func (f *frame) box(box Box) ports.Box {
	result := ports.Box{Type: box.Type, Name: box.Name}
	for _, pin := range box.Pins {
		names := make([]string, len(pin.Signals))
		for i, s := range pin.Signals {
			if pin.Output {
				names[i] = f.sourceName[s]
			} else {
				names[i] = f.control(s, "pin")
			}
		}
		result.Pins = append(result.Pins, ports.BoxPin{Name: pin.Name, Signals: names})
	}
	return result
}
