package dontcare

import (
	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/boolean/truth"
)

// Occurring returns the values that some divisors take together, whether or not the node is seen under them.
func (w *Window) Occurring(signals []sop.Var) truth.Table {
	occurs := truth.NewTable(len(signals))
	for at := range uint16(1) << w.cutLeaves {
		row := uint16(0)
		for i, v := range signals {
			row |= bit(w.row(v), at) << i
		}
		occurs[row/64] |= 1 << (row % 64)
	}
	if len(signals) < truth.WordVars {
		occurs[0] = uint64(truth.Repeat(occurs[0], len(signals)))
	}
	return occurs
}
