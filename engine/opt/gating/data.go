package gating

import (
	"maps"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
)

// A shortcut is a register's data with one signal fixed, which is right in some cycles and takes fewer nodes.
type shortcut struct {
	data  aig.Lit
	saved int
}

// private lists the ANDs that only a register's data needs, ascending, and what they read.
func (c *circuit) private(r *register) (nodes, leaves []aig.ID) {
	const most = 12
	for pending := []aig.ID{r.data.Node()}; len(pending) > 0; pending = pending[1:] {
		id := pending[0]
		if !c.IsAnd(id) || len(c.readers[id])+len(c.sinksOf[id]) > 1 || len(nodes) == most {
			leaves = append(leaves, id)
			continue
		}
		x, y := c.Fanins(id)
		nodes, pending = append(nodes, id), append(pending, x.Node(), y.Node())
	}
	slices.Sort(nodes)
	slices.Sort(leaves)
	return nodes, slices.Compact(leaves)
}

// shortcutsOf returns those that are right whenever the register needs its clock.
func (c *circuit) shortcutsOf(r *register) (shortcuts []shortcut) {
	nodes, leaves := c.private(r)
	var size func(l aig.Lit) int
	size = func(l aig.Lit) int {
		if !c.IsAnd(l.Node()) || slices.Contains(leaves, l.Node()) {
			return 0
		}
		x, y := c.Fanins(l.Node())
		return 1 + size(x) + size(y)
	}
	for _, id := range leaves {
		for _, value := range []aig.Lit{aig.False, aig.True} {
			changed := map[aig.ID]aig.Lit{id: value}
			c.substitute(nodes, changed)
			if data := follow(r.data, changed); c.seemsRight(r, data, r.need) {
				shortcuts = append(shortcuts, shortcut{data, len(nodes) - size(data)})
			}
		}
	}
	return shortcuts
}

// seemsRight reports whether other data would do for a register, in the rows in which it is clocked.
func (c *circuit) seemsRight(r *register, data, enable aig.Lit) bool {
	other, own, care, open := c.row(data), c.row(r.data), c.row(r.care), c.row(enable)
	for word := rowWords - 1; word >= 0; word-- {
		differs := other[word] ^ own[word] ^ data.Mask() ^ r.data.Mask()
		if differs&(care[word]^r.care.Mask())&(open[word]^enable.Mask()) != 0 {
			return false
		}
	}
	return true
}

// spared prices the logic that a register would no longer need behind a gate with this enable.
func (p *planner) spared(r *register, enable aig.Lit) float64 {
	saved := 0
	for _, s := range r.shortcuts {
		if s.saved > saved && p.test == aig.False && p.seemsRight(r, s.data, enable) {
			saved = s.saved
		}
	}
	return float64(saved) * p.prices.and(p.probability(r.need))
}

// dataWhen returns a register's data without the logic that only made it hold its value.
func (c *circuit) dataWhen(r *register, enable aig.Lit) aig.Lit {
	key := [2]aig.Lit{r.state, enable}
	if _, known := c.simplified[key]; !known {
		c.simplified[key] = c.simplify(r, enable)
	}
	return c.simplified[key]
}

func (c *circuit) simplify(r *register, enable aig.Lit) aig.Lit {
	nodes, leaves := c.private(r)
	data, fixed := r.data, map[aig.ID]aig.Lit{}
	if r.loads != aig.True && c.never(enable, r.loads.Not()) {
		fixed[r.loads.Node()], data = aig.True.NotIf(r.loads.Inverted()), r.loaded
	}
	for _, id := range slices.Concat(leaves, nodes) {
		for _, value := range []aig.Lit{aig.False, aig.True} {
			changed := maps.Clone(fixed)
			changed[id] = value
			c.substitute(nodes, changed)
			simpler := follow(r.data, changed)
			if _, isFixed := fixed[id]; !isFixed && simpler != data && c.seemsRight(r, simpler, enable) && c.willDo(r, simpler, enable) {
				data, fixed[id] = simpler, value
			}
		}
	}
	return data
}

// willDo proves that other data is right for a register behind a gate, and lets it out of X.
func (c *circuit) willDo(r *register, data, enable aig.Lit) bool {
	return vector.Ones(c.leaks(r, enable, data)) == 0 && c.never(enable, r.care, c.Xor(data, r.data))
}
