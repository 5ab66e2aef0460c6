package estimate

import (
	"context"
	"errors"
	"math"
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/simulate/sim"
	"aigsh/engine/internal/sta/glitch"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/engine/progress"
)

// History is the power of each cycle of one run from reset, in the unit of the circuit's form.
type History struct {
	// Cycles leaves out the first, and any that follows a gap in the trace: nothing is known to toggle there.
	Cycles []CyclePower
	Mean   float64
	Worst  *Report         // where the power goes in the worst cycle
	Trace  *activity.Trace // that was played; nil if all inputs were drawn
}

// CyclePower is the power of one cycle, or the mean of some that start with it.
type CyclePower struct {
	Cycle int
	Power float64
}

// ErrNoCycles says that a run had no cycle that follows another.
var ErrNoCycles = errors.New("power takes two cycles in a row")

// OverTime runs a circuit through its trace, or on drawn inputs, and prices each cycle: with glitches
// in a netlist, and without in the other forms. Options.Samples, if not 0, is the number of cycles.
func OverTime(ctx context.Context, circuit ports.Circuit, stim *activity.Stimulus, cond Conditions, opt Options) (*History, error) {
	stim = stim.OrDefault(circuit)
	playback, pricer := stim.Play(circuit, opt.Samples, opt.Seed), viewOf(circuit).cyclePricer(stim, cond, opt)
	history, peak := &History{Trace: playback.Trace}, math.Inf(-1)
	var worst activity.Samples
	for stretch := range playback.Stretches(ctx, block.Words) {
		powers := pricer.powers(ctx, stretch.Samples)[:len(stretch.Cycles)]
		for i, power := range powers {
			history.Cycles = append(history.Cycles, CyclePower{stretch.Cycles[i], power})
			history.Mean += power
		}
		if most := slices.Max(powers); most > peak {
			peak, worst = most, stretch.Only(slices.Index(powers, most))
		}
		progress.Report(ctx, progress.Update{Task: "pricing cycles", Done: float64(len(history.Cycles)) / float64(playback.Cycles)})
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(history.Cycles) == 0 {
		return nil, ErrNoCycles
	}
	history.Mean /= float64(len(history.Cycles))
	history.Worst = pricer.report(worst)
	return history, nil
}

// Windows returns the mean power of each run of that many cycles with no gap in it.
func (h *History) Windows(length int) (windows []CyclePower) {
	if length <= 1 {
		return h.Cycles
	}
	sum := 0.0
	for last, c := range h.Cycles {
		sum += c.Power
		if last+1 < length {
			continue
		}
		first := h.Cycles[last+1-length]
		if c.Cycle-first.Cycle+1 == length {
			windows = append(windows, CyclePower{first.Cycle, sum / float64(length)})
		}
		sum -= first.Power
	}
	return windows
}

// Peaks returns up to count of the Windows that share no cycle: the worst, the worst of the rest, and so on.
func (h *History) Peaks(length, count int) (peaks []CyclePower) {
	rest := slices.Clone(h.Windows(length))
	for len(peaks) < count && len(rest) > 0 {
		peak := rest[0]
		for _, window := range rest {
			if window.Power > peak.Power {
				peak = window
			}
		}
		peaks = append(peaks, peak)
		rest = slices.DeleteFunc(rest, func(w CyclePower) bool { return max(w.Cycle-peak.Cycle, peak.Cycle-w.Cycle) < max(length, 1) })
	}
	return peaks
}

// A cyclePricer prices the pairs of samples one by one.
type cyclePricer interface {
	// powers takes one block of samples.
	powers(context.Context, activity.Samples) []float64
	// report takes one word, whose pairs are all alike.
	report(activity.Samples) *Report
}

func (v *view) cyclePricer(stim *activity.Stimulus, cond Conditions, opt Options) cyclePricer {
	n, mapped := v.circuit.(*netlist.Netlist)
	if !mapped {
		return &togglePricer{v, sim.NewTable(v.graph, 2*block.Words)}
	}
	m := newMeter(n, cond, opt.Delays)
	usual, _ := m.simulate(stim, Options{})
	prices := m.prices(usual)
	return &cellPricer{
		view: v, meter: m, circuit: glitch.Prepare(m.netlist, m.delays).InOrder(),
		prices: prices, leakageUW: m.breakdownAt(usual, prices).LeakageUW,
	}
}

// cellPricer gives a toggle of each net the energy that it has on average.
type cellPricer struct {
	view      *view
	meter     *meter
	circuit   *glitch.Circuit
	prices    glitch.Prices
	leakageUW float64
	cycles    *glitch.CycleMeter // made for the first samples
}

func (p *cellPricer) powers(ctx context.Context, samples activity.Samples) []float64 {
	if p.cycles == nil {
		p.cycles = p.circuit.CycleMeter(p.prices, samples.Midway != nil)
	}
	powers := p.cycles.Energies(ctx, samples)
	for i, pj := range powers {
		powers[i] = float64(pj*p.meter.cond.FrequencyMHz) + p.leakageUW
	}
	return powers
}

func (p *cellPricer) report(samples activity.Samples) *Report {
	return p.view.netlistReport(p.meter.breakdownAt(p.circuit.Simulate(samples), p.prices), nil)
}

// togglePricer serves the forms whose power is toggles times load.
type togglePricer struct {
	*view
	table *sim.Table // a block before each change, and a block after it
}

// eachChange shows, for each probe, the pairs of a word in which it toggles. Samples by halves show each word twice.
func (p *togglePricer) eachChange(samples activity.Samples, see func(probe, word int, toggled uint64)) {
	samples, steps := samples.Steps()
	for first := 0; first < samples.Words; first += block.Words {
		words := min(block.Words, samples.Words-first)
		for i := range samples.Before {
			copy(p.table.Source(i), samples.Before[i][first:first+words])
			copy(p.table.Source(i)[block.Words:], samples.After[i][first:first+words])
		}
		p.table.Run()
		for probe, lit := range p.lits {
			row := p.table.Row(lit.Node())
			for w := range words {
				see(probe, (first+w)/steps, row[w]^row[block.Words+w])
			}
		}
	}
}

func (p *togglePricer) powers(_ context.Context, samples activity.Samples) []float64 {
	powers := make([]float64, 64*samples.Words)
	p.eachChange(samples, func(probe, word int, toggled uint64) { vector.Charge(powers[64*word:], toggled, p.loads[probe]) })
	return powers
}

func (p *togglePricer) report(samples activity.Samples) *Report {
	signals := make([]activity.Signal, len(p.lits))
	p.eachChange(samples, func(probe, _ int, toggled uint64) { signals[probe].Toggles += float64(toggled & 1) })
	return p.weigh(signals, nil)
}
