// Package predecode rebuilds tables and trees of multiplexers around a decoder.
//
// When the address of a table changes, about a third of its gates toggle, many of them
// more than once. Behind a decoder only two lines do, and the few gates that gather them.
// That is the S-box of Bertoni, Macchetti, Negri and Fragneto (GLSVLSI 2004), here for any
// table that can be found among the gates. See docs/datapaths.md.
package predecode

import (
	"context"

	"aigsh/engine/aig"
	"aigsh/engine/opt/internal/trial"
)

// Options is the library, the conditions, the stimulus and the XPromise under which Run works.
type Options = trial.Options

// Report lists what was rebuilt.
type Report = trial.Report

// Run returns net with those tables and multiplexers rebuilt that then burn less, and are in time.
// If ctx ends first, it has those done so far.
func Run(ctx context.Context, net *aig.Network, opt Options) (*aig.Network, Report, error) {
	return trial.Run(ctx, net, opt, func(b *trial.Bench) {
		for _, t := range findTables(b) {
			t.rebuild(b)
		}
		b.Settle()
		for _, s := range findSelectors(b) {
			s.rebuild(b)
		}
	})
}
