package gating

import (
	"maps"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
	"aigsh/internal/lists"
)

// A shortcut is a register's data with one signal fixed, or some signal as it is. It is right in some cycles, and takes fewer nodes.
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
	const signalsTried = 24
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
	for _, id := range c.nearest(signalsTried, r.data) {
		for _, data := range []aig.Lit{id.Lit(), id.Lit().Not()} {
			if !slices.Contains(nodes, id) && c.seemsRight(r, data, r.need) {
				shortcuts = append(shortcuts, shortcut{data, len(nodes)})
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
	if saved > 0 {
		saved = max(0, saved-p.pinned(r, enable))
	}
	return float64(saved) * p.prices.and(p.toggles(r.need))
}

// pinned counts the private nodes of a register that an enable reads, and which therefore stay.
func (c *circuit) pinned(r *register, enable aig.Lit) int {
	nodes, _ := c.private(r)
	read := map[aig.ID]bool{}
	var visit func(l aig.Lit)
	visit = func(l aig.Lit) {
		id := l.Node()
		if !read[id] && (int(id) >= len(c.readers) || slices.Contains(nodes, id)) {
			read[id] = true
			x, y := c.Fanins(id)
			visit(x)
			visit(y)
		}
	}
	visit(enable)
	return lists.Count(nodes, func(id aig.ID) bool { return read[id] })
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
	if c.pinned(r, enable) == len(nodes) && r.loads == aig.True {
		return r.data // other data would only be more logic
	}
	for _, s := range r.shortcuts {
		if s.saved == len(nodes) && c.seemsRight(r, s.data, enable) && c.willDo(r, s.data, enable) {
			return s.data
		}
	}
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
