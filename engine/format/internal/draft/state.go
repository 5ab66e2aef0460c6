package draft

import (
	"aigsh/engine/ports"
)

// None stands for a pin that is not there. Plain never returns it.
const None Signal = 0

// Latch is a ports.Latch whose pins are still signals.
type Latch struct {
	Output, Data                 Signal
	Clock, Enable, Clear, Preset Signal // may be None
	Init                         ports.Init
	Trigger                      ports.Trigger

	line int
}

// AddLatch adds the next latch.
func (d *Draft) AddLatch(l Latch) {
	l.line = d.Line
	d.drive(l.Output, source, 0)
	d.latches = append(d.latches, l)
}

// ExternalClock lets s clock latches although it is no port and has no driver.
// If it has no name either, it is the circuit's one implicit clock.
func (d *Draft) ExternalClock(s Signal) { d.drive(s, externalClock, 0) }

// Box is an instance whose function is unknown.
type Box struct {
	Type, Name string
	Pins       []BoxPin
	line       int
}

// BoxPin is a connection of a Box, most significant bit first.
type BoxPin struct {
	Name    string
	Output  bool
	Signals []Signal
}

// AddBox adds a black box.
func (d *Draft) AddBox(box Box) {
	box.line = d.Line
	for _, pin := range box.Pins {
		if pin.Output {
			for _, s := range pin.Signals {
				d.drive(s, source, 0)
			}
		}
	}
	d.boxes = append(d.boxes, box)
}

// Control returns the signal for a latch's Clear or Preset: None if it never acts.
func (d *Draft) Control(active Lit) Signal {
	if active == False {
		return None
	}
	if d.controls[active] == None {
		if d.controls == nil {
			d.controls = map[Lit]Signal{}
		}
		d.controls[active] = d.Plain(active)
	}
	return d.controls[active]
}
