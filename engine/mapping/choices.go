package mapping

import (
	"context"

	"aigsh/engine/aig"
	"aigsh/engine/mapping/internal/choice"
	"aigsh/internal/lists"
)

// Choices is a circuit that holds several structures for many of its signals,
// for a mapper to pick from. Map its Network with its Alternatives.
type Choices struct {
	Network *aig.Network
	// Alternatives holds, by node, an earlier literal of the same value, or False.
	Alternatives []aig.Lit
}

// FindChoices merges net with restructured copies of itself.
// If ctx ends first, the result is right but has fewer choices.
func FindChoices(ctx context.Context, net *aig.Network) *Choices {
	merged := choice.Compute(ctx, net)
	return &Choices{merged.Network, merged.Alternative}
}

// MergeChoices finds the choices among versions of one circuit, which must have the same boundary.
// The sinks are those of the first.
func MergeChoices(ctx context.Context, versions ...*aig.Network) *Choices {
	merged := choice.Merge(ctx, versions...)
	return &Choices{merged.Network, merged.Alternative}
}

// Len counts the alternatives.
func (c *Choices) Len() int {
	return lists.Count(c.Alternatives, func(lit aig.Lit) bool { return lit != aig.False })
}
