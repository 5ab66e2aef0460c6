package gating

import (
	"context"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/marks"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/opt/internal/condition"
	"aigsh/engine/opt/internal/reach"
	"aigsh/engine/ports"
	"aigsh/internal/ident"
)

// circuit is the network, with the nodes that the search adds to it. The registers
// that may be gated have lost the gates that they had, for multiplexers.
type circuit struct {
	*aig.Builder
	table
	ctx      context.Context
	net      *aig.Network
	controls clocking.ControlLits // of net
	ungated  ports.Boundary
	sinks    []aig.Lit  // of ungated
	all      []register // by latch
	readers  [][]aig.ID // by node of the network itself
	sinksOf  map[aig.ID][]int

	start   reach.Start // of the runs that count; nothing if all states do
	assumed [][]aig.Lit // clauses that hold in them

	test     aig.Lit // opens every gate
	limits   depths
	levels   []float64        // by node, as far as they have been asked for
	clocks   []clocking.Clock // likewise
	unknowns unknowns

	flipped    []row                  // by node of a cone: its values with one register inverted
	simplified map[[2]aig.Lit]aig.Lit // data, by state and enable
	prover     *condition.Prover
	seen       marks.Set[aig.ID]
}

type register struct {
	latch, place  int // in the network, and in its batch
	clock         clocking.Clock
	gateable      bool
	why           Reason // it has no gate
	state         aig.Lit
	loads, loaded aig.Lit // the enable of the gate that it had, and its data there
	data          aig.Lit // its state after its clock's next edge, clear and preset aside
	forced        aig.Lit // is 1 while it is cleared or preset
	care          aig.Lit // is 1 in the cycles whose data will be looked at
	exact         bool    // another register's care rests on this one's value
	need          aig.Lit // is 1 in the cycles in which it must be clocked
	shortcuts     []shortcut
	offers        []offer

	// These are its place in the tree.
	gate  *gate
	seat  int // among the members
	taken offer
	stage *stage // gates it instead, if it is at the root
}

func newCircuit(ctx context.Context, net *aig.Network, opt Options) *circuit {
	c := &circuit{Builder: aig.NewBuilder(net.NumSources(), net.NumAnds()), ctx: ctx, net: net, simplified: map[[2]aig.Lit]aig.Lit{}}
	c.sinks = aig.MapAll(net.Sinks(), c.Import(net, c.Sources()))
	c.controls = clocking.Controls(&net.Boundary, c.sinks)
	c.table, c.prover = newTable(c.Builder, opt.Stimulus.OrDefault(net)), condition.New(ctx, c.Builder)
	c.unknowns = newUnknowns(c, opt.XPromise)
	if port := slices.Index(net.Inputs, opt.Conditions.TestEnable); port >= 0 {
		c.test = c.Source(port)
	}
	c.addRegisters(ident.Set(opt.Excluded))
	c.findReaders()
	return c
}

func (c *circuit) addRegisters(excluded map[string]bool) {
	domains := clocking.Domains(c.net)
	c.clocks = append([]clocking.Clock{clocking.NoClock}, domains.OfSource...)
	synchronisers := domains.Synchronisers()
	var gateable []int
	for i, latch := range c.net.Latches {
		r := register{latch: i, clock: domains.OfLatch[i], state: c.Source(c.net.LatchSource(i)), care: aig.True}
		r.loads, r.loaded = c.controls.Enable(latch), c.sinks[c.net.LatchSink(i)]
		r.data = c.Mux(r.loads, r.loaded, r.state)
		r.forced = c.Or(c.controls[latch.Clear], c.controls[latch.Preset])
		switch {
		case excluded[latch.Name]:
			r.why = Excluded
		case latch.Trigger.Transparent():
			r.why = Transparent
		case synchronisers[i]:
			r.why = Synchroniser
		case latch.Keep:
			r.why = Marked
		case latch.Enable == "" || c.isOnClock(r.loads, &r) && c.isOnClock(r.loaded, &r):
			// A gate that holds off another clock's signal stays: a multiplexer could let a glitch through.
			r.gateable, gateable = true, append(gateable, i)
			c.sinks[c.net.LatchSink(i)] = r.data
		}
		c.all = append(c.all, r)
	}
	c.ungated = c.net.Clone()
	c.sinks = clocking.Ungate(&c.ungated, c.sinks, gateable)
}

func (c *circuit) findReaders() {
	c.readers, c.sinksOf = make([][]aig.ID, c.Len()), map[aig.ID][]int{}
	c.seen.Reset(c.Len())
	for i, sink := range c.sinks {
		c.sinksOf[sink.Node()] = append(c.sinksOf[sink.Node()], i)
	}
	for id := aig.ID(c.Len() - 1); c.IsAnd(id); id-- {
		if len(c.readers[id])+len(c.sinksOf[id]) > 0 {
			x, y := c.Fanins(id)
			c.readers[x.Node()], c.readers[y.Node()] = append(c.readers[x.Node()], id), append(c.readers[y.Node()], id)
		}
	}
}

// suits reports whether a signal may go into the enable of a register's gate.
func (c *circuit) suits(l aig.Lit, r *register) bool {
	return c.isOnClock(l, r) && c.depth(l) <= c.limits[1]
}

func (c *circuit) isOnClock(l aig.Lit, r *register) bool {
	for id := aig.ID(len(c.clocks)); id <= l.Node(); id++ {
		x, y := c.Fanins(id)
		c.clocks = append(c.clocks, c.clocks[x.Node()].With(c.clocks[y.Node()]))
	}
	return c.clocks[l.Node()].Suits(r.clock)
}

// forget drops the rows of the ANDs and the prover's clauses. Done before each
// batch of registers, it keeps time and memory to what that batch needs.
func (c *circuit) forget() {
	c.dropAnds()
	clear(c.unknowns.rows)
	c.prover = condition.New(c.ctx, c.Builder)
	c.prover.Assume(c.assumed)
}

// never reports whether it is proved that the literals cannot all be 1. A
// state in which they are joins the arbitrary ones.
func (c *circuit) never(lits ...aig.Lit) bool {
	proved, example := c.prover.Never(lits...)
	if len(example) > 0 {
		c.learn(example)
	}
	return proved
}

// nearest lists up to that many nodes of the network that the roots depend on, the nearest first.
func (c *circuit) nearest(most int, roots ...aig.Lit) (nodes []aig.ID) {
	c.seen.Clear()
	var add func(l aig.Lit)
	add = func(l aig.Lit) {
		if id := l.Node(); int(id) >= len(c.readers) {
			x, y := c.Fanins(id)
			add(x)
			add(y)
		} else if id != 0 && len(nodes) < most && c.seen.Add(id) {
			nodes = append(nodes, id)
		}
	}
	for _, root := range roots {
		add(root)
	}
	for next := 0; next < len(nodes); next++ {
		if c.IsAnd(nodes[next]) {
			x, y := c.Fanins(nodes[next])
			add(x)
			add(y)
		}
	}
	return nodes
}

// substitute builds the nodes, which ascend, anew on the replacements in changed,
// and adds them to it.
func (c *circuit) substitute(nodes []aig.ID, changed map[aig.ID]aig.Lit) {
	for _, id := range nodes {
		if _, known := changed[id]; !known && c.IsAnd(id) {
			x, y := c.Fanins(id)
			changed[id] = c.And(follow(x, changed), follow(y, changed))
		}
	}
}

func follow(l aig.Lit, changed map[aig.ID]aig.Lit) aig.Lit {
	if to, known := changed[l.Node()]; known {
		return to.NotIf(l.Inverted())
	}
	return l
}
