package bdd

import "aigsh/engine/logic"

// Cover returns an irredundant sum of prime cubes for f, by the recursion of
// Minato and Morreale. It reports false if that takes more than maxCubes
// cubes, which it finds out before listing any, or passes the node limit.
func (m *Manager) Cover(f Ref, maxCubes int) (logic.Cover, bool) {
	s := isop{Manager: m, maxCubes: maxCubes, known: map[[2]Ref]*partCover{}}
	cover := logic.NewCover(len(m.tables))
	root := s.between(f, f)
	if root == nil || root.cubes > maxCubes {
		return cover, false
	}
	path := logic.NewCover(len(m.tables))
	root.list(path.Add(), &cover)
	return cover, true
}

// A partCover is a set of cubes, split by how they hold one variable.
type partCover struct {
	function Ref
	cubes    int
	variable int
	parts    [3]*partCover // by logic.Value, less one
}

type isop struct {
	*Manager
	maxCubes int
	known    map[[2]Ref]*partCover
}

// between returns a cover that includes lower and lies within upper, or nil
// past a limit. No operation here collects garbage, so nothing needs holding.
func (s *isop) between(lower, upper Ref) *partCover {
	switch {
	case lower == overflow || upper == overflow || len(s.known) > s.limit:
		return nil
	case lower == False:
		return &partCover{function: False}
	case upper == True:
		return &partCover{function: True, cubes: 1}
	}
	key := [2]Ref{lower, upper}
	if _, done := s.known[key]; !done {
		s.known[key] = s.split(lower, upper)
	}
	return s.known[key]
}

func (s *isop) split(lower, upper Ref) *partCover {
	v := s.top(lower, upper)
	lower0, lower1 := s.cofactors(lower, v)
	upper0, upper1 := s.cofactors(upper, v)
	negative := s.between(s.and(lower0, upper1.Not()), upper0)
	if negative == nil {
		return nil
	}
	positive := s.between(s.and(lower1, upper0.Not()), upper1)
	if positive == nil || negative.cubes+positive.cubes > s.maxCubes {
		return nil
	}
	left := s.or(s.and(lower0, negative.function.Not()), s.and(lower1, positive.function.Not()))
	absent := s.between(left, s.and(upper0, upper1))
	if absent == nil {
		return nil
	}
	low, high := s.or(negative.function, absent.function), s.or(positive.function, absent.function)
	cubes := negative.cubes + positive.cubes + absent.cubes
	if low == overflow || high == overflow || cubes > s.maxCubes {
		return nil
	}
	return &partCover{s.make(v, low, high), cubes, int(v), [3]*partCover{negative, positive, absent}}
}

func (m *Manager) or(f, g Ref) Ref {
	if f == overflow || g == overflow {
		return overflow
	}
	if neither := m.and(f.Not(), g.Not()); neither != overflow {
		return neither.Not()
	}
	return overflow
}

// list adds the cubes of p to cover, each with the literals of path.
func (p *partCover) list(path logic.Cube, cover *logic.Cover) {
	switch {
	case p.cubes == 0:
	case p.parts[0] == nil:
		copy(cover.Add(), path)
	default:
		for i, part := range p.parts {
			path.Set(p.variable, logic.Value(i+1))
			part.list(path, cover)
		}
	}
}
