package arith

import (
	"slices"

	"aigsh/engine/aig"
)

// A Comparison is the carry out of two rows. With one of them inverted, it says which is the greater.
type Comparison struct {
	Output  aig.Lit
	Columns [][]aig.Lit // two bits in each, the least significant first; there are at most 64
	// Private lists the ANDs that only the output needs.
	Private []aig.ID
}

// comparisons returns the chains of so many majorities or more, among the nodes that are not taken.
func (a *adders) comparisons(fanouts []int32, taken map[aig.ID]bool, least int) (found []*Comparison) {
	const mostColumns = 64
	for id := aig.ID(a.net.Len() - 1); a.net.IsAnd(id); id-- {
		c, link := &Comparison{Output: id.Lit()}, id.Lit()
		for len(c.Columns) < mostColumns-1 && !taken[link.Node()] && fanouts[id] > 0 {
			in, ok := a.majorities[link.Node()]
			if !ok {
				break
			}
			// The carry is the latest of the three, unless only another goes on.
			at := max(0, slices.IndexFunc(in[:], func(l aig.Lit) bool { _, is := a.majorities[l.Node()]; return is }))
			c.Columns = append(c.Columns, []aig.Lit{in[(at+1)%3].NotIf(link.Inverted()), in[(at+2)%3].NotIf(link.Inverted())})
			link = in[at].NotIf(link.Inverted())
		}
		if len(c.Columns) < least {
			continue
		}
		c.Columns = append(c.Columns, []aig.Lit{link, link})
		slices.Reverse(c.Columns)
		c.Private, found = private(a.net, fanouts, c.Columns, c.Output), append(found, c)
		for _, inner := range c.Private {
			taken[inner] = true
		}
	}
	slices.Reverse(found)
	return found
}

// noteMajority records that a node is the majority of a cut, in some phases, if it is.
func (a *adders) noteMajority(id aig.ID, c cut) {
	if c[2] == 0 {
		return
	}
	for phases := range 8 {
		var in [3]aig.Lit
		var word [3]uint64
		for k := range in {
			in[k] = c[k].Lit().NotIf(phases>>k&1 != 0)
			word[k] = a.values[c[k]][0] ^ in[k].Mask()
		}
		if word[0]&word[1]|word[2]&(word[0]|word[1]) == a.values[id][0] && a.isMajority(id.Lit(), in) {
			a.majorities[id] = in
		}
	}
}

func (a *adders) isMajority(l aig.Lit, in [3]aig.Lit) bool {
	t, ok := a.tables(cut{in[0].Node(), in[1].Node(), in[2].Node()}, in[0], in[1], in[2], l)
	return ok && t[3] == t[0]&t[1]|t[2]&(t[0]|t[1])
}
