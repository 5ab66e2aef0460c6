package cases

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/internal/lists"
)

// Bridged is a circuit with the functions of another, and with copies of its masked logic in which the masks are open.
type Bridged struct {
	*aig.Network
	// Joints choose between a node and its copy. To merge one with that node would undo the work.
	Joints []aig.Lit
}

// Bridge copies the masked logic. A copy stands in for its original whenever the masks are in fact open, so any guess at them keeps the
// functions. Sweeping can merge the copy with the logic that never had masks, and is left to prove only that a closed mask hides both.
func (s *Survey) Bridge() *Bridged {
	net := s.net
	b := aig.NewBuilder(net.NumSources(), net.NumAnds())
	moved, joints := b.Import(s.net, b.Sources()), []aig.Lit(nil)
	all := lists.Map(s.spans, func(found span) *copying {
		c := s.newCopying(found)
		c.isOpen = b.AndAll(aig.MapAll(found.open, moved))
		return c
	})
	for id := range net.Ands() {
		x, y := net.Fanins(id)
		moved[id] = b.And(x.Map(moved), y.Map(moved))
		for _, c := range all {
			if c.inside[id] {
				c.copies[id] = b.And(c.read(x, moved), c.read(y, moved))
			}
			if c.isRim[id] {
				moved[id] = b.Mux(c.isOpen, c.copies[id], moved[id])
				joints = append(joints, moved[id])
			}
		}
	}
	return &Bridged{b.FinishWhole(net.Boundary, aig.MapAll(net.Sinks(), moved)), joints}
}

// A copying is the building of one span. Its slices go by node.
type copying struct {
	isOpen        aig.Lit
	isFixed       []bool
	inside, isRim []bool // it is copied; and is also read from outside
	copies        []aig.Lit
}

// newCopying takes in the nodes between the span's ones and its twins. Those that both circuits share
// count too: behind a mask, one may have come to read a signal where the other reads a multiplexer that passes it.
func (s *Survey) newCopying(found span) *copying {
	n := s.net.Len()
	c := &copying{isFixed: make([]bool, n), inside: make([]bool, n), isRim: make([]bool, n), copies: make([]aig.Lit, n)}
	for _, l := range found.ones {
		c.isFixed[l.Node()], c.copies[l.Node()] = true, aig.True.NotIf(l.Inverted())
	}
	var twins []aig.Lit
	for _, pair := range found.twins {
		twins = append(twins, pair[0].Lit(), pair[1].Lit())
	}
	needed := s.net.Cone(twins...)
	for id := range s.net.Ands() {
		c.inside[id] = needed[id] && !c.isFixed[id] && slices.ContainsFunc(s.net.FaninTable()[id][:], c.has)
	}
	for id := range s.net.Ands() {
		for _, l := range s.net.FaninTable()[id] {
			c.isRim[l.Node()] = c.isRim[l.Node()] || c.inside[l.Node()] && !c.inside[id]
		}
	}
	return c
}

func (c *copying) has(l aig.Lit) bool { return c.inside[l.Node()] || c.isFixed[l.Node()] }

func (c *copying) read(l aig.Lit, moved []aig.Lit) aig.Lit {
	if c.has(l) {
		return l.Map(c.copies)
	}
	return l.Map(moved)
}
