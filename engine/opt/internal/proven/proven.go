// Package proven holds a pass that replaces registers to what dsec can prove of the two circuits alone.
package proven

import (
	"context"

	"aigsh/engine/aig"
	"aigsh/engine/verify"
	"aigsh/internal/ident"
)

// conflicts is a small part of dsec's budget, which leaves room for what later passes do to the logic.
const conflicts = 50_000

// Keeps reports whether after may stand for before, given that it is right by construction once
// both are reset. If all registers that came or went have a value at power-up, that is all there
// is to it. Otherwise it depends on the circuit's resets, and takes a proof.
func Keeps(ctx context.Context, before, after *aig.Network) bool {
	return startsKnown(before, after) && startsKnown(after, before) || Holds(ctx, before, after)
}

// Holds reports whether dsec proves the two circuits the same.
func Holds(ctx context.Context, before, after *aig.Network) bool {
	result, err := verify.SequentiallyEquivalent(ctx, before, after, verify.Options{Conflicts: conflicts})
	return err == nil && result.Verdict == verify.Proved
}

// startsKnown reports whether each latch of net has a value at power-up, or a namesake in other.
func startsKnown(net, other *aig.Network) bool {
	shared := ident.Set(other.LatchNames())
	for _, latch := range net.Latches {
		if !latch.Init.Known() && !shared[latch.Name] {
			return false
		}
	}
	return true
}
