package function

import (
	"slices"

	"aigsh/internal/lists"
)

// A colouring gives a colour to each pair of variables. If f = h(g(S), R), the ratio of the slopes of f's
// polynomial by two variables of S is that of g's, and so does not depend on R; the converse holds too
// (Shpilka and Volkovich, 2010). So let the colour of u and v be the mixed derivative over the two slopes. Then
// S can be split off just if each variable outside it sees all of S in one colour: if S is a module of the colouring.
type colouring [][]residue

func (f *Function) colouring() colouring {
	p, point := f.polynomial(), randomPoint(len(f.sources))
	slopes := p.gradient(point)
	inverses := lists.Map(slopes, residue.inverse)
	colours := make(colouring, len(point))
	for _, u := range f.support {
		moved := slices.Clone(point)
		moved[u] = moved[u].plus(1) // the slopes are linear in u, so their change is the derivative
		colours[u] = p.gradient(moved)
		for v, slope := range colours[u] {
			colours[u][v] = slope.minus(slopes[v]).times(inverses[u]).times(inverses[v])
		}
	}
	return colours
}

// split returns the largest modules within a module of two or more variables. If they all
// see each other in one colour, an AND or an XOR joins them; otherwise their join is prime.
func (c colouring) split(module []int) (parts [][]int, isPrime bool) {
	tried := map[residue]bool{}
	for _, v := range module[1:] {
		colour := c[module[0]][v]
		if tried[colour] {
			continue
		}
		tried[colour] = true
		if parts := c.joinedWithout(colour, module); len(parts) > 1 {
			return parts, false
		}
	}
	for rest := module; len(rest) > 0; {
		inPart := map[int]bool{rest[0]: true}
		for _, v := range rest[1:] {
			if inPart[v] {
				continue
			}
			if closed := c.closure(rest[0], v, module); len(closed) < len(module) {
				for _, w := range closed {
					inPart[w] = true
				}
			}
		}
		var part []int
		part, rest = partition(rest, func(v int) bool { return inPart[v] })
		parts = append(parts, part)
	}
	return parts, true
}

// joinedWithout returns the groups of variables that hang together by other colours than that one.
func (c colouring) joinedWithout(colour residue, rest []int) (groups [][]int) {
	for len(rest) > 0 {
		var group []int
		group, rest = grow([]int{rest[0]}, rest[1:], func(inside, outside int) bool { return c[inside][outside] != colour })
		groups = append(groups, group)
	}
	return groups
}

// closure returns the smallest module that holds u and v.
func (c colouring) closure(u, v int, within []int) []int {
	pair, rest := partition(within, func(w int) bool { return w == u || w == v })
	closed, _ := grow(pair, rest, func(inside, outside int) bool { return c[inside][outside] != c[u][outside] })
	return closed
}

// grow moves into a group each of the rest that one of its members draws in, and sorts it.
func grow(group, rest []int, draws func(inside, outside int) bool) (grown, left []int) {
	for i := 0; i < len(group) && len(rest) > 0; i++ {
		var drawn []int
		drawn, rest = partition(rest, func(v int) bool { return draws(group[i], v) })
		group = append(group, drawn...)
	}
	slices.Sort(group)
	return group, rest
}

func partition(variables []int, suits func(int) bool) (suitable, others []int) {
	for _, v := range variables {
		if suits(v) {
			suitable = append(suitable, v)
		} else {
			others = append(others, v)
		}
	}
	return suitable, others
}
