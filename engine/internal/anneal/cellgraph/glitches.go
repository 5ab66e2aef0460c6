package cellgraph

import (
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/simulate/timed"
	"aigsh/engine/internal/sta/catalog"
)

// waves holds a node's wave, and during an edit the one that it would get.
//
// A kept edit leaves the waves beyond its reach out of date. So before an edit
// compares a gate's two waves it brings the old one up to date with its inputs,
// and what differs is the edit's doing alone.
type waves struct{ kept, trial wave }

type wave struct {
	*timed.Wave
	hash       uint64 // a hash of the wave
	inputsHash uint64 // and of what it was made from
}

func (w *waves) reset() {
	if w.kept.Wave == nil {
		w.kept.Wave = new(timed.Wave)
	}
	w.kept.inputsHash = 0
}

func (w *waves) newest() *wave {
	if w.trial.Wave != nil {
		return &w.trial
	}
	return &w.kept
}

func (g *Graph) startWave(id ID) {
	w, values := &g.waves[id].kept, &g.values[id][0]
	if id < FirstSource {
		w.Step(&values[0], &values[1], 0)
		w.Ticks, w.Values = w.Ticks[:0], w.Values[:1]
	} else {
		w.Step(&values[0], &values[1], int32(g.sources[id-FirstSource].SwitchNS/g.TickNS+0.5))
	}
	w.hash = random.Mix(uint64(id))
}

// simulateWave makes out the wave of a gate, from the kept waves of its inputs or
// from their newest. It does nothing, and reports false, if known is that wave.
func (g *Graph) simulateWave(out, known *wave, gate *Gate, s *State, newest bool) bool {
	const prime = 0x9e3779b97f4a7c15
	var inputs [catalog.MaxPins]timed.Input
	inputsHash, events := random.Mix(uint64(gate.Model.Function))|1, 1
	for pin, in := range gate.Inputs() {
		from := &g.waves[in].kept
		if newest {
			from = g.waves[in].newest()
		}
		inputs[pin] = timed.Input{Wave: from.Wave, Delay: s.ticks[pin]}
		inputsHash, events = (inputsHash+from.hash+uint64(s.ticks[pin]))*prime, events+len(from.Ticks)
	}
	if inputsHash == known.inputsHash {
		return false
	}
	if out.Wave == nil {
		out.Wave = g.spareWave()
	}
	g.simulator.Gate(out.Wave, &gate.Model.Kernel, inputs[:len(gate.Model.Pins)])
	hash := uint64(out.Toggles) + out.Last()[0]
	for _, tick := range out.Ticks {
		hash = (hash + uint64(tick)) * prime
	}
	out.inputsHash, out.hash = inputsHash, random.Mix(hash)
	g.Work += workPerEvent * int64(events)
	return true
}

func (g *Graph) spareWave() *timed.Wave {
	last := len(g.spare) - 1
	if last < 0 {
		return new(timed.Wave)
	}
	w := g.spare[last]
	g.spare = g.spare[:last]
	return w
}

func (w *wave) glitches() float64 { return float64(float64(w.Toggles-w.Settled()) / block.Bits) }

// updateWave brings a gate's kept wave up to date with the kept waves of its inputs.
func (g *Graph) updateWave(id ID, gate *Gate, s *State) {
	if kept := &g.waves[id].kept; g.Reach >= 0 && g.simulateWave(kept, kept, gate, s, false) {
		s.Glitches = kept.glitches()
	}
}

// mostGlitchGain returns about the most that the edit could gain from fewer glitches.
func (g *Graph) mostGlitchGain() float64 {
	if g.Reach < 0 {
		return 0
	}
	energy := 0.0
	for _, id := range g.journal.edited {
		if n := &g.Nodes[id]; n.Model != nil && g.IsGate(id) {
			energy += float64(n.Glitches * (n.ReadersPJ + n.InsidePJ + n.GlitchPJ))
		}
	}
	const share, further = 0.5, 0.02 // of the edited gates' glitches, and for those after them
	return float64(share*g.Weights.Power*g.FrequencyMHz*energy) + further
}

// resimulateGlitches returns by how much the edit changes power through glitches, as far as Reach shows.
func (g *Graph) resimulateGlitches() (changeUW float64) {
	g.frontier, g.guessedPJ = g.frontier[:0], 0
	if g.Reach < 0 {
		return 0
	}
	for _, id := range g.journal.edited {
		if g.Nodes[id].Model != nil {
			g.queue.Push(id)
		}
	}
	return g.spreadWaves(g.Reach)
}

// followGlitches goes on from where resimulateGlitches stopped, and from the gates whose delays
// the edit has changed, if much could come of them. It returns the correction.
func (g *Graph) followGlitches() (changeUW float64) {
	if g.Reach < 0 {
		return 0
	}
	stopped := len(g.frontier)
	for i := range g.journal.records {
		if r := &g.journal.records[i]; g.Nodes[r.id].Model != nil && g.Nodes[r.id].ticks != r.ticks {
			g.frontier = append(g.frontier, r.id)
		}
	}
	atStakePJ := 0.0
	for _, id := range g.frontier {
		atStakePJ = max(atStakePJ, g.Nodes[id].Toggles()*g.Nodes[id].GlitchPJ)
	}
	if atStakePJ*g.FrequencyMHz*g.Weights.Power <= g.Doubt {
		return 0
	}
	for i, id := range g.frontier {
		if i < stopped {
			g.queue.PushReaders(id)
		} else {
			g.queue.Push(id)
		}
	}
	guessedPJ := g.guessedPJ
	return g.spreadWaves(g.FarReach) - float64(guessedPJ*g.FrequencyMHz)
}

// spreadWaves simulates the gates in the queue and so many after them, and returns the change in power.
func (g *Graph) spreadWaves(reach int) (changeUW float64) {
	energy := 0.0
	for id := g.queue.Pop(); id != None; id = g.queue.Pop() {
		if !g.IsGate(id) {
			continue
		}
		n, was, w := &g.Nodes[id], g.save(id), &g.waves[id]
		isFirst := w.trial.Wave == nil
		if was.Model != nil && isFirst {
			g.updateWave(id, &was.Gate, &was.State)
			energy += float64((was.Glitches - n.Glitches) * (n.ReadersPJ + n.InsidePJ - was.ReadersPJ - was.InsidePJ))
			n.Glitches = was.Glitches
		}
		known := *w.newest()
		if !g.simulateWave(&w.trial, &known, &n.Gate, &n.State, true) {
			continue
		}
		if isFirst {
			g.journal.simulated = append(g.journal.simulated, id)
		}
		more := w.trial.glitches() - n.Glitches
		n.Glitches = w.trial.glitches()
		energy += float64(more * (n.ReadersPJ + n.InsidePJ))
		switch {
		case was.Model == nil && isFirst || w.trial.hash == known.hash: // a new gate's readers are queued already
		case len(n.Readers) <= reach:
			reach -= len(n.Readers)
			g.queue.PushReaders(id)
		default:
			g.frontier, g.guessedPJ = append(g.frontier, id), g.guessedPJ+float64(more*n.GlitchPJ)
			energy += float64(more * n.GlitchPJ)
		}
	}
	return float64(energy * g.FrequencyMHz)
}

// endTrialWaves keeps the trial waves, or drops them.
func (g *Graph) endTrialWaves(keep bool) {
	for _, id := range g.journal.simulated {
		w := &g.waves[id]
		if keep {
			w.kept, w.trial = w.trial, w.kept
		}
		g.spare, w.trial = append(g.spare, w.trial.Wave), wave{}
	}
}
