package cases

import (
	"slices"

	"aigsh/engine/aig"
)

// Cubes divides all vectors into products of sources, in each of which every mask is open or closed. It returns nil if that takes too many.
func (s *Survey) Cubes() [][]aig.Lit {
	const mostCubes, mostMisses = 48, 2
	s.addSpans(mostMisses, s.whereNoneIsOpen) // logic that two operators share has its twins under the mask of either
	var cubes [][]aig.Lit
	for open := [][]aig.Lit{nil}; len(open) > 0; open = open[1:] {
		if len(cubes)+len(open) > mostCubes {
			return nil
		}
		if source, found := s.undecidedBy(open[0]); found {
			open = append(open, append(slices.Clone(open[0]), source), append(slices.Clone(open[0]), source.Not()))
		} else {
			cubes = append(cubes, open[0])
		}
	}
	return cubes
}

// undecidedBy returns a source near a mask that a cube leaves neither open nor closed.
func (s *Survey) undecidedBy(cube []aig.Lit) (source aig.Lit, found bool) {
	b, moved := cofactor(s.net, cube)
	for _, span := range s.spans {
		l := b.AndAll(aig.MapAll(span.open, moved))
		for b.IsAnd(l.Node()) {
			x, y := b.Fanins(l.Node())
			l = min(x, y) // the earlier is the nearer to the sources
		}
		if l.Node() != 0 {
			return l, true
		}
	}
	return 0, false
}

// Within returns a circuit as it is where a product of its sources is 1.
func Within(net *aig.Network, cube []aig.Lit) *aig.Network {
	b, moved := cofactor(net, cube)
	return b.Finish(net.Boundary, aig.MapAll(net.Sinks(), moved))
}

func cofactor(net *aig.Network, cube []aig.Lit) (b *aig.Builder, moved []aig.Lit) {
	b = aig.NewBuilder(net.NumSources(), net.NumAnds())
	sources := b.Sources()
	for _, l := range cube {
		sources[l.Node()-1] = aig.True.NotIf(l.Inverted())
	}
	return b, b.Import(net, sources)
}
