package trigger

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/ports"
)

// Choose gives each group the first of its best triggers that is valid, if that
// lowers the power. apply is Apply, under the caller's terms. Choose returns the
// circuit so far even with an error, and the groups that it gated, each with that one trigger.
func Choose(net *aig.Network, groups []Group,
	apply func(*aig.Network, Trigger) (*aig.Network, error), power func(*aig.Network) (float64, error),
) (*aig.Network, []Group, error) {
	var chosen []Group
	least, err := power(net)
	for _, g := range groups {
		if slices.ContainsFunc(net.Latches, func(l ports.Latch) bool { return l.Enable != "" && slices.Contains(g.Registers, l.Name) }) {
			continue
		}
		gated := net
		for i := 0; i < len(g.Triggers) && gated == net && err == nil; i++ {
			gated, err = apply(net, g.Triggers[i].Trigger)
			if gated != net {
				g.Triggers = g.Triggers[i : i+1]
			}
		}
		if err != nil {
			break
		}
		if gated == net {
			continue
		}
		var after float64
		after, err = power(gated)
		if err == nil && after < least {
			net, least, chosen = gated, after, append(chosen, g)
		}
	}
	return net, chosen, err
}
