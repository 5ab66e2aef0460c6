package boolnet

import (
	"slices"

	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/logic"
)

// Aim confines a pass to some nodes of the network as it was opened. With none it may change all.
func (n *Net) Aim(nodes []logic.Signal) {
	n.targets = map[sop.Var]bool{}
	for _, node := range nodes {
		n.targets[sop.Var(node)] = true
	}
}

// IsAimed reports whether a pass is confined to some nodes.
func (n *Net) IsAimed() bool { return len(n.targets) > 0 }

// IsTarget reports whether a pass may work on v.
func (n *Net) IsTarget(v sop.Var) bool { return !n.IsAimed() || n.targets[v] }

// Targets returns those of the Nodes that a pass may work on.
func (n *Net) Targets() []sop.Var {
	return slices.DeleteFunc(n.Nodes(), func(v sop.Var) bool { return !n.IsTarget(v) })
}
