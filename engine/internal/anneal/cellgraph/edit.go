package cellgraph

// journal holds what an edit has changed, as it was before.
type journal struct {
	records   []record
	values    []savedValues
	levels    []savedLevel
	edited    []ID
	last      []ID // what the edit before this one edited
	revalued  []ID // whose settled values have changed
	simulated []ID // that have a trial wave
}

type record struct {
	id       ID
	edited   bool // the gate itself has changed
	rewired  bool // or its readers have
	reloaded bool // it needs its tables looked up again
	readers  int32
	Gate
	State
}

type savedValues struct {
	id     ID
	values Values
}

type savedLevel struct{ id, level int32 }

// save returns the record of a node, which it makes if there is none.
func (g *Graph) save(id ID) *record {
	n, j := &g.Nodes[id], &g.journal
	if n.saved == 0 {
		if len(j.records) == cap(j.records) {
			j.records = append(j.records, record{})[:len(j.records)]
		}
		j.records = j.records[:len(j.records)+1]
		n.saved = int32(len(j.records))
		r := &j.records[n.saved-1]
		r.id, r.edited, r.rewired, r.reloaded, r.readers, r.Gate, r.State = id, false, false, false, int32(len(n.Readers)), n.Gate, n.State
	}
	return &j.records[n.saved-1]
}

// HasRoom reports whether an edit may add that many gates.
func (g *Graph) HasRoom(gates int) bool { return len(g.free) >= gates }

// Add starts or continues an edit with a new gate, which must get a reader.
func (g *Graph) Add(gate Gate) ID {
	id := g.free[len(g.free)-1]
	g.free = g.free[:len(g.free)-1]
	n := &g.Nodes[id]
	*n = Node{Readers: n.Readers[:0], Origin: None}
	g.waves[id].reset()
	g.Set(id, gate)
	return id
}

// Set starts or continues an edit by changing a gate. Its new inputs must not depend on it.
func (g *Graph) Set(id ID, gate Gate) {
	isNew := g.Nodes[id].Model == nil
	g.rewrite(id, gate)
	g.evaluate(id, isNew)
	g.attributeToggles(id)
	g.time(id)
}

// Rewire starts or continues an edit by moving one reader to another node.
func (g *Graph) Rewire(e Edge, to ID) {
	gate := g.Nodes[e.Reader()].Gate
	gate.In[e.Pin()] = to
	g.rewrite(e.Reader(), gate)
}

// Replace moves all the readers of a node to another.
func (g *Graph) Replace(id, by ID) {
	for n := &g.Nodes[id]; len(n.Readers) > 0; {
		g.Rewire(n.Readers[0], by)
	}
}

// rewrite gives a node another gate, or with no model none.
func (g *Graph) rewrite(id ID, gate Gate) {
	n := &g.Nodes[id]
	r := g.save(id)
	if !r.edited {
		r.edited, r.rewired, g.journal.edited = true, true, append(g.journal.edited, id)
	}
	if n.Model != nil {
		g.shiftLoad(n, -1)
		g.disconnect(id)
	}
	n.Gate = gate
	if n.Model != nil {
		g.shiftLoad(n, 1)
		g.connect(id)
		g.raise(id, g.levelAbove(n))
	}
	g.Work += workPerEdit
}

func (g *Graph) shiftLoad(n *Node, sign float64) {
	for _, in := range n.Inputs() {
		g.save(in).rewired = true
	}
	g.load(n, sign)
}

// raise lifts a node to a level at least, and all that follow it above that.
func (g *Graph) raise(id ID, level int32) {
	lift := func(id ID, level int32) {
		if n := &g.Nodes[id]; n.Level < level {
			g.journal.levels = append(g.journal.levels, savedLevel{id, n.Level})
			n.Level, g.stack = level, append(g.stack, id)
		}
	}
	g.stack = g.stack[:0]
	lift(id, level)
	for next := 0; next < len(g.stack); next++ {
		n := &g.Nodes[g.stack[next]]
		for _, e := range n.Readers {
			lift(e.Reader(), n.Level+1)
		}
	}
	g.Work += workPerVisit * int64(len(g.stack))
}

// removeUnread removes the gates that the edit has left without readers.
func (g *Graph) removeUnread() {
	for again := true; again; {
		again = false
		for i := 0; i < len(g.journal.records); i++ {
			if id := g.journal.records[i].id; g.IsGate(id) && g.Nodes[id].Model != nil && len(g.Nodes[id].Readers) == 0 {
				g.rewrite(id, Gate{})
				again = true
			}
		}
	}
}

// Undo takes the open edit back.
func (g *Graph) Undo() {
	j := &g.journal
	for _, id := range j.edited {
		n := &g.Nodes[id]
		if n.Model != nil {
			g.disconnect(id)
		}
		n.Gate = j.records[n.saved-1].Gate
		if n.Model != nil {
			g.connect(id)
		} else {
			g.free = append(g.free, id)
		}
	}
	for i := range j.records {
		n := &g.Nodes[j.records[i].id]
		n.State, n.saved = j.records[i].State, 0
	}
	for i := len(j.values) - 1; i >= 0; i-- {
		g.values[j.values[i].id] = j.values[i].values
	}
	for i := len(j.levels) - 1; i >= 0; i-- {
		g.Nodes[j.levels[i].id].Level = j.levels[i].level
	}
	g.endTrialWaves(false)
	j.clear()
}

// Commit keeps the open edit, which Fits has accepted.
func (g *Graph) Commit() {
	j := &g.journal
	g.totals = g.trial
	g.noteEdit()
	for _, id := range j.edited {
		is := g.Nodes[id].Model != nil
		if g.relist(id, j.records[g.Nodes[id].saved-1].Model != nil, is); !is {
			g.free = append(g.free, id)
		}
	}
	for i := range j.records {
		g.Nodes[j.records[i].id].saved = 0
	}
	g.endTrialWaves(true)
	g.patchDownstream()
	j.clear()
}

// Edited returns the nodes that the last edit added, changed or removed.
func (g *Graph) Edited() []ID { return g.journal.last }

func (j *journal) clear() {
	j.last, j.edited = j.edited, j.last[:0]
	j.records, j.values, j.levels, j.revalued, j.simulated = j.records[:0], j.values[:0], j.levels[:0], j.revalued[:0], j.simulated[:0]
}
