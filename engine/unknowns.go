package engine

import (
	"context"
	"slices"
	"sync"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/internal/aigedit/xclean"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/logic"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
)

// XPromise returns what the circuit knows on its way out of X, for the passes that
// keep it as they go. It is nil if nothing starts at X, or if the conditions ignore that.
func (d *Design) XPromise() *xclean.Promise {
	if d.conditions.IgnoreX {
		return nil
	}
	return d.promise()
}

// AIG returns the circuit as an AIG that is as quick to leave X, for cells can know more of an X than their ANDs.
func (d *Design) AIG() *aig.Network {
	net := convert.ToAIG(d.circuit)
	if _, isMapped := d.circuit.(*netlist.Netlist); isMapped {
		return d.XPromise().Mend(context.Background(), net, net)
	}
	return net
}

// Mend returns the result of a pass that has kept the function of every sink, as quick to leave X as the circuit
// is and, if an AIG, with no new path between clocks. A netlist comes back as it is: its passes see to both themselves.
func (d *Design) Mend(ctx context.Context, result ports.Circuit) ports.Circuit {
	before := sync.OnceValue(func() *aig.Network { return convert.ToAIG(d.circuit) })
	if net, isAIG := result.(*aig.Network); isAIG && sameStorage(d.circuit.Ports(), &net.Boundary) {
		result = clocking.Uncross(before(), net)
	}
	if !slices.Equal(d.circuit.Ports().Latches, result.Ports().Latches) || d.XPromise() == nil {
		return result
	}
	switch net := result.(type) {
	case *aig.Network:
		return d.XPromise().Mend(ctx, before(), net)
	case *logic.Network:
		return d.XPromise().MendLogic(ctx, before(), net)
	}
	return result
}

func sameStorage(a, b *ports.Boundary) bool {
	return len(a.Latches)+len(a.Boxes) > 0 && sameSources(a, b) && slices.Equal(a.Outputs, b.Outputs) && slices.Equal(a.Controls, b.Controls)
}

// FindChoices is mapping.FindChoices for an AIG of the circuit, with only the choices that keep XPromise.
func (d *Design) FindChoices(ctx context.Context, net *aig.Network) *mapping.Choices {
	found := mapping.FindChoices(ctx, net)
	found.Network, found.Alternatives = d.XPromise().MendChoices(ctx, net, found.Network, found.Alternatives)
	return found
}

// XLoss is what a circuit leaves at X in a simulator that starts its registers so, and another did not.
type XLoss = xclean.Loss

// LostToX runs the circuit as it was read and as it is now from X, and compares their outputs.
func (d *Design) LostToX() XLoss { return d.firstPromise().Lost(d.circuit) }

// RunFromX simulates the circuit in three values, with every register at X to begin with.
func (d *Design) RunFromX(ctx context.Context, cycles int, seed uint64) (activity.XTrace, error) {
	return d.Activity().RecordFromX(ctx, xclean.AsSimulated(d.circuit), cycles, seed, false)
}
