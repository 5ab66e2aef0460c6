package glitch

import (
	"context"
	"slices"
	"sync"

	"aigsh/engine/activity"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/simulate/timed"
	"aigsh/engine/netlist"
)

// Activity is how one net behaves.
type Activity struct {
	Probability float64 // of being 1 once it has settled
	Settled     float64 // toggles a cycle without glitches
	Toggles     float64 // and with them

	// Sensitivity holds, for each input of the gate that drives the net, how
	// often the net would follow a change there. It may be nil.
	Sensitivity []float64
}

// Result is the activity of a netlist.
type Result struct {
	Nets        []Activity
	Unconnected []Unconnected
}

// Unconnected is an output that drives nothing, but burns energy inside its cell.
type Unconnected struct {
	Instance *netlist.Instance
	Output   int
	Activity
}

// Simulate counts the toggles of a netlist. It uses whole blocks of the
// samples, and repeats them to fill one if they are fewer.
func (c *Circuit) Simulate(samples activity.Samples) Result {
	return c.SimulateContext(context.Background(), samples)
}

// SimulateContext is Simulate, but stops once ctx ends. The counts are then too low.
func (c *Circuit) SimulateContext(ctx context.Context, samples activity.Samples) Result {
	samples, steps := samples.Steps()
	nets := make([]Activity, len(c.readers))
	for _, g := range c.gates {
		nets[g.out].Sensitivity = make([]float64, len(g.in))
	}
	blocks := max(samples.Words/block.Words, 1)
	var adding sync.Mutex // the sums are whole numbers, so their order does not matter
	parallel.ForWith(blocks, c.newRun, func(r *run, i int) {
		r.halved = steps > 1
		r.simulate(ctx, samples, i)
		if ctx.Err() != nil {
			return
		}
		adding.Lock()
		defer adding.Unlock()
		r.addTo(nets)
	})
	share := 1 / float64(blocks*block.Bits)
	perCycle := share * float64(steps)
	for i := range nets {
		net := &nets[i]
		net.Probability, net.Settled, net.Toggles = net.Probability*share, net.Settled*perCycle, net.Toggles*perCycle
		for pin := range net.Sensitivity {
			net.Sensitivity[pin] *= share
		}
	}
	c.runClocks(nets, steps > 1)
	result := Result{Nets: nets[:c.netlist.NumNets()]}
	for _, open := range c.unconnected {
		result.Unconnected = append(result.Unconnected, Unconnected{open.instance, open.output, nets[open.net]})
	}
	return result
}

// run simulates one block of samples at a time. It keeps a wave only until
// the last gate has read it.
type run struct {
	*Circuit
	halved    bool // the samples are half cycles
	simulator timed.Simulator
	waves     []*timed.Wave
	spare     []*timed.Wave
	unread    []int32
	inputs    []timed.Input
	counts    []struct{ ones, settled, toggles int }
	sensitive []int // by pin of each gate in turn
	constant  [2]block.Block
	watch     func(netlist.Net, *timed.Wave) // if not nil, it sees each net's wave
}

func (c *Circuit) newRun() *run {
	r := &run{Circuit: c, waves: make([]*timed.Wave, len(c.readers)), constant: [2]block.Block{1: block.Filled(true)}}
	r.simulator.Transport = c.Transport
	r.counts = slices.Grow(r.counts, len(c.readers))[:len(c.readers)]
	return r
}

func (r *run) simulate(ctx context.Context, samples activity.Samples, index int) {
	if ctx.Err() != nil {
		return
	}
	r.unread, r.sensitive = append(r.unread[:0], r.readers...), r.sensitive[:0]
	for net := range netlist.FirstNet {
		r.sourceWave(net).Step(&r.constant[net], &r.constant[net], 0)
		r.record(net)
	}
	for _, s := range r.sources {
		before, after := s.frames(samples, index)
		r.sourceWave(s.net).Step(&before, &after, int32(s.delayNS/r.tickNS+0.5))
		r.record(s.net)
	}
	for i := range r.gates {
		if ctx.Err() != nil {
			return
		}
		g := &r.gates[i]
		if g.gating != nil {
			r.pulses(g, r.newWave(g.out))
		} else {
			r.propagate(g)
		}
		r.countSensitive(g)
		r.record(g.out)
		for _, net := range g.in {
			r.unread[net]--
			r.release(net)
		}
	}
}

func (r *run) propagate(g *gate) {
	r.inputs = r.inputs[:0]
	for pin, net := range g.in {
		r.inputs = append(r.inputs, timed.Input{Wave: r.waves[net], Delay: timed.Ticks(g.delaysNS[pin], r.tickNS)})
	}
	r.simulator.Gate(r.newWave(g.out), g.function, r.inputs)
}

func (s source) frames(samples activity.Samples, index int) (before, after block.Block) {
	for w := range before {
		word := (index*block.Words + w) % samples.Words
		before[w] = samples.Before[s.index][word] ^ vector.Mask(s.inverted)
		after[w] = samples.After[s.index][word] ^ vector.Mask(s.inverted)
	}
	return before, after
}

func (r *run) newWave(net netlist.Net) *timed.Wave {
	if last := len(r.spare) - 1; last >= 0 {
		r.waves[net], r.spare = r.spare[last], r.spare[:last]
	} else {
		r.waves[net] = new(timed.Wave)
	}
	return r.waves[net]
}

// sourceWave returns a wave that stays with its net. Among the spare ones it would have to grow.
func (r *run) sourceWave(net netlist.Net) *timed.Wave {
	r.unread[net]++ // so that it is never released
	if r.waves[net] == nil {
		r.waves[net] = new(timed.Wave)
	}
	return r.waves[net]
}

func (r *run) record(net netlist.Net) {
	wave, count := r.waves[net], &r.counts[net]
	count.ones, count.settled, count.toggles = wave.Last().Ones(), wave.Settled(), wave.Toggles
	if r.watch != nil {
		r.watch(net, wave)
	}
	r.release(net)
}

func (r *run) release(net netlist.Net) {
	if r.unread[net] == 0 {
		r.spare = append(r.spare, r.waves[net])
	}
}

func (r *run) countSensitive(g *gate) {
	var pins block.Pins
	var cofactors [2]block.Block
	for pin, net := range g.in {
		pins[pin] = r.waves[net].Last()
	}
	for pin, net := range g.in {
		for value := range cofactors {
			pins[pin] = &r.constant[value]
			g.function.Eval(&cofactors[value], &pins)
		}
		pins[pin] = r.waves[net].Last()
		r.sensitive = append(r.sensitive, block.Differences(&cofactors[0], &cofactors[1]))
	}
}

func (r *run) addTo(nets []Activity) {
	for net, count := range r.counts {
		nets[net].Probability += float64(count.ones)
		nets[net].Settled += float64(count.settled)
		nets[net].Toggles += float64(count.toggles)
	}
	sensitive := r.sensitive
	for _, g := range r.gates {
		for pin := range g.in {
			nets[g.out].Sensitivity[pin] += float64(sensitive[pin])
		}
		sensitive = sensitive[len(g.in):]
	}
}

// Untimed is the Delays for a circuit that is only to Settle.
func Untimed(*netlist.Instance, int, int) float64 { return 0 }

// Settle returns the values of every net before and after the clock edge, in
// one block of the samples and with no regard to time.
func (c *Circuit) Settle(samples activity.Samples, index int) [][2]block.Block {
	values := make([][2]block.Block, len(c.readers))
	values[netlist.One] = [2]block.Block{block.Filled(true), block.Filled(true)}
	for _, s := range c.sources {
		values[s.net][0], values[s.net][1] = s.frames(samples, index)
	}
	var pins block.Pins
	for _, g := range c.gates {
		for frame := range 2 {
			for pin, net := range g.in {
				pins[pin] = &values[net][frame]
			}
			g.function.Eval(&values[g.out][frame], &pins)
		}
	}
	return values
}
