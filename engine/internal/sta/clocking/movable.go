package clocking

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/constraint"
)

// Movable marks the flip-flops that a pass may replace by others, with logic before and after
// them. That rules out those that the designer or the constraints name, and those where
// a glitch or a late signal would matter: at either end of a path between clocks or with
// an exception, and in front of a clock, a reset or a box. constraints may be nil.
func Movable(net *aig.Network, constraints *constraint.Set) []bool {
	domains, named, excepted := Domains(net), constraints.NamedRegisters(), constraints.Excepted()
	ofSource := slices.Clone(domains.OfSource)
	for i := range ofSource {
		if excepted[net.SourceName(i)] {
			ofSource[i] = Mixed
		}
	}
	before, after := clocksOfSinks(net, ofSource), clocksOfReaders(net, domains, excepted)
	untouchable, movable := domains.Untouchable(), make([]bool, len(net.Latches))
	for i, latch := range net.Latches {
		own := domains.OfLatch[i]
		atHome := before[net.LatchSink(i)].Suits(own) && after[net.Source(net.LatchSource(i)).Node()].Suits(own)
		plain := !latch.Trigger.Transparent() && (latch.Clear == "" || latch.Preset == "") && domains.EnableIsPrompt(i)
		movable[i] = atHome && plain && !untouchable[i] && !named[latch.Name]
	}
	return movable
}

// clocksOfReaders returns, by node, the clock that samples it. That is Mixed for what acts at any time.
func clocksOfReaders(net *aig.Network, domains *Clocks, excepted map[string]bool) []Clock {
	readers, signals, synchronisers := make([]Clock, net.Len()), signalsOf(net), domains.Synchronisers()
	read := func(l aig.Lit, clock Clock) { readers[l.Node()] = readers[l.Node()].With(clock) }
	for i, pins := range PinsOf(net) {
		clock := domains.OfLatch[i]
		if synchronisers[i] || excepted[net.Latches[i].Name] {
			clock = Mixed
		}
		read(pins.Data, clock)
		read(pins.Enable, clock)
		for _, pin := range [...]aig.Lit{pins.Clock, pins.Clear, pins.Preset} {
			read(pin, Mixed)
		}
	}
	for i, name := range net.Outputs {
		if excepted[name] {
			read(net.Sinks()[i], Mixed)
		}
	}
	for _, box := range net.Boxes {
		for _, signal := range box.Signals() {
			lit, _ := signals.named(signal)
			read(lit, Mixed)
		}
	}
	for id := aig.ID(net.Len() - 1); net.IsAnd(id); id-- {
		x, y := net.Fanins(id)
		read(x, readers[id])
		read(y, readers[id])
	}
	return readers
}
