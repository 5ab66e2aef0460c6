package condition

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/clocking"
)

// localize makes inputs of all latches but the kept ones. What is never 1 then was never 1
// before (Kurshan's localization). It returns nil for a circuit of more than flip-flops on one edge.
func localize(net *aig.Network, kept []bool) *aig.Network {
	if len(net.Boxes) > 0 || len(clocking.BusiestDomain(&net.Boundary)) < len(net.Latches) {
		return nil
	}
	var prompt []aig.Lit
	for _, pins := range clocking.PinsOf(net) {
		prompt = append(prompt, pins.Clock, pins.Clear, pins.Preset)
	}
	acts, boundary := net.Cone(prompt...), net.Clone()
	sinks := slices.Clone(net.Sinks()[:len(net.Outputs)])
	var cut, staying []int
	boundary.Latches = nil
	for i, latch := range net.Latches {
		if source := net.LatchSource(i); kept[i] || acts[net.Source(source).Node()] {
			boundary.Latches, staying, sinks = append(boundary.Latches, latch), append(staying, source), append(sinks, net.Sinks()[net.LatchSink(i)])
		} else {
			boundary.Inputs, cut = append(boundary.Inputs, latch.Name), append(cut, source)
		}
	}
	b := aig.NewBuilder(net.NumSources(), net.NumAnds())
	sources := b.Sources()
	for place, source := range slices.Concat(cut, staying) {
		sources[source] = b.Source(len(net.Inputs) + place)
	}
	return b.Finish(boundary, aig.MapAll(append(sinks, net.Sinks()[net.ControlSink(0):]...), b.Import(net, sources)))
}

// widen also keeps the latches that the kept ones read.
func widen(net *aig.Network, kept []bool) {
	var roots []aig.Lit
	for i, pins := range clocking.PinsOf(net) {
		if kept[i] {
			roots = append(roots, pins.Data, pins.Enable)
		}
	}
	read := net.Cone(roots...)
	for i := range kept {
		kept[i] = kept[i] || read[net.Source(net.LatchSource(i)).Node()]
	}
}
