package core

import (
	"slices"
	"sync"

	"aigsh/engine"
	"aigsh/shell/internal/measure"
)

// measurements keeps the figures of the last few designs, since a pass's goal, its before-and-after
// line and print_stats all ask for the same. The steps of a shell share it, also one that was left behind.
type measurements struct {
	sync.Mutex
	recent []measurement
}

type measurement struct {
	of        *engine.Design
	withPower bool
	figures   []measure.Figure
}

// Figures is measure.Of. The caller must not change the result.
func (sh *Shell) Figures(d *engine.Design, withPower bool) []measure.Figure {
	const kept = 4
	m := sh.measurements
	m.Lock()
	recent := m.recent
	m.Unlock()
	if i := slices.IndexFunc(recent, func(known measurement) bool { return known.of == d && known.withPower == withPower }); i >= 0 {
		return recent[i].figures
	}
	figures := measure.Of(d, withPower)
	m.Lock()
	defer m.Unlock()
	m.recent = append([]measurement{{d, withPower, figures}}, m.recent[:min(len(m.recent), kept-1)]...)
	return figures
}
