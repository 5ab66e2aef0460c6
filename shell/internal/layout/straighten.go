package layout

import (
	"cmp"
	"math"
	"slices"
)

// A block is vertices that straight edges hold together.
type block struct{ members []*vertex }

// straighten takes the jogs out of as many edges as it can: first out of long wires, and then out
// of other edges, the smallest first, as far as those that are not worth pushing others aside for.
func (graph layers) straighten(longestJog float64) straightener {
	s := straightener{graph: graph, blocks: map[*vertex]*block{}}
	type joint struct {
		from *vertex
		edge
		jog float64
	}
	var joints []joint
	for _, v := range slices.Concat(graph...) {
		s.blocks[v] = &block{[]*vertex{v}}
		for _, e := range v.above {
			if e.gap > 0 {
				joints = append(joints, joint{v, e, math.Abs(e.level() - v.x)})
			}
			if e.gap > 0 && v.width == 0 && e.width == 0 {
				joints[len(joints)-1].jog = -1
			}
		}
	}
	slices.SortStableFunc(joints, func(a, b joint) int { return cmp.Compare(a.jog, b.jog) })
	for _, j := range joints {
		if distance := j.level() - j.from.x; j.jog < 0 || math.Abs(distance) <= longestJog {
			s.join(s.blocks[j.from], s.blocks[j.vertex], distance)
		}
	}
	return s
}

type straightener struct {
	graph  layers
	blocks map[*vertex]*block
}

func apart(v, w *vertex) float64 { return float64((v.width + v.gap + w.gap + w.width) / 2) }

func onGrid(x float64) float64 { return float64(Grid * math.Round(x/Grid)) }

// snap puts the vertices on the grid, and drops those that have no size.
func (graph layers) snap() {
	for i, layer := range graph {
		layer = slices.DeleteFunc(layer, func(v *vertex) bool { return v.gap == 0 })
		graph[i] = layer
		renumber(layer)
		for rank, v := range layer {
			v.x = onGrid(v.x)
			if rank > 0 {
				v.x = max(v.x, layer[rank-1].x+apart(layer[rank-1], v))
			}
		}
	}
}

// neighbour returns the next vertex in the direction of sign, if any, and how far v can move before they touch.
func (s straightener) neighbour(v *vertex, sign float64) (*vertex, float64) {
	layer, rank := s.graph[v.layer], v.rank+int(sign)
	if rank < 0 || rank >= len(layer) {
		return nil, math.Inf(1)
	}
	return layer[rank], math.Abs(layer[rank].x-v.x) - apart(v, layer[rank])
}

// join makes one block of two, if a can move so far toward b, or b toward a, whichever disturbs less.
func (s straightener) join(a, b *block, distance float64) {
	if a == b {
		return
	}
	moves, cost := s.push(a, b, distance)
	if others, otherCost := s.push(b, a, -distance); otherCost < cost {
		moves = others
	}
	if moves == nil {
		return
	}
	for moved, by := range moves {
		moved.shift(by)
	}
	if len(a.members) < len(b.members) {
		a, b = b, a
	}
	for _, v := range b.members {
		a.members, s.blocks[v] = append(a.members, v), a
	}
}

// push returns how far each block goes if one moves, or nil if that would move the anchor or much of the picture.
func (s straightener) push(first, anchor *block, distance float64) (moves map[*block]float64, cost float64) {
	const rounding, mostVisits = 1e-6, 300
	visits := 0
	sign := math.Copysign(1, distance)
	moves, cost = map[*block]float64{first: distance}, float64(math.Abs(distance)*float64(len(first.members)))
	for queue := []*block{first}; len(queue) > 0 && distance != 0; queue = queue[1:] {
		visits += len(queue[0].members)
		for _, v := range queue[0].members {
			next, room := s.neighbour(v, sign)
			pushed := s.blocks[next]
			more := math.Abs(moves[queue[0]]) - room - math.Abs(moves[pushed])
			if more <= rounding {
				continue
			}
			if pushed == anchor || visits > mostVisits {
				return nil, math.Inf(1)
			}
			moves[pushed] += math.Copysign(more, sign)
			cost, queue = cost+float64(more*float64(len(pushed.members))), append(queue, pushed)
		}
	}
	return moves, cost
}

func (b *block) shift(by float64) {
	for _, v := range b.members {
		v.x += by
	}
}

// gather closes the gaps that pushing has left: each block goes toward the median of those that it is wired to.
func (s straightener) gather() {
	const sweeps = 12
	all := slices.Concat(s.graph...)
	for range sweeps {
		for _, v := range all {
			if b := s.blocks[v]; b.members[0] == v {
				s.attract(b)
			}
		}
		slices.Reverse(all)
	}
}

func (s straightener) attract(b *block) {
	var pulls []float64
	for _, v := range b.members {
		for _, e := range slices.Concat(v.below, v.above) {
			if e.gap > 0 && s.blocks[e.vertex] != b {
				pulls = append(pulls, e.level()-v.x)
			}
			for _, sibling := range slices.Concat(e.below, e.above) {
				if e.gap == 0 && s.blocks[sibling.vertex] != b {
					pulls = append(pulls, sibling.x-v.x)
				}
			}
		}
	}
	if len(pulls) == 0 {
		return
	}
	slices.Sort(pulls)
	wanted := max(pulls[(len(pulls)-1)/2], min(0, pulls[len(pulls)/2]))
	sign, distance := math.Copysign(1, wanted), math.Abs(wanted)
	for _, v := range b.members {
		if next, room := s.neighbour(v, sign); s.blocks[next] != b {
			distance = min(distance, room)
		}
	}
	b.shift(math.Copysign(distance, sign))
}
