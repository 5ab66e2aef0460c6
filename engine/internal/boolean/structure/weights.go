package structure

import (
	"math"
	"slices"

	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/addition"
	"aigsh/internal/lists"
)

const (
	mostWeight = 1 << 15
	tolerance  = 1e-6
)

// A program is the linear inequalities of a staircase. Its unknowns are the weights, and then the
// threshold of each step after the first or, if they are evenly spaced, just the first of those.
type program struct {
	*staircase
	spacing   int
	low, high []float64 // of each unknown
	work      int       // in bounds looked at
}

func (st *staircase) program(spacing int) *program {
	unknowns := st.inputs + len(st.values) - 1
	if spacing > 0 {
		unknowns = st.inputs + 1
	}
	return &program{staircase: st, spacing: spacing, low: slices.Repeat([]float64{1}, unknowns), high: slices.Repeat([]float64{mostWeight}, unknowns)}
}

// threshold returns the unknown, and what is added to it, that make a step's threshold.
func (p *program) threshold(step int) (unknown, offset int) {
	if p.spacing > 0 {
		return p.inputs, p.spacing * (p.levels[step] - p.levels[1])
	}
	return p.inputs + step - 1, 0
}

func (p *program) isFeasible() bool {
	_, ok := p.extreme(0, 1)
	return ok
}

// extreme returns the least that an unknown can be if sign is 1, and the most if it is -1. It is the dual simplex method:
// from the best corner of the box, it moves along one of the edges there until the worst broken inequality holds.
func (p *program) extreme(unknown int, sign float64) (value float64, ok bool) {
	const mostPivots, tieBreak = 200, 1e-9
	n := len(p.low)
	point, normal := slices.Clone(p.low), make([]float64, n)
	edges, costs, gains := make([][]float64, n), make([]float64, n), make([]float64, n)
	for j := range edges {
		edges[j], costs[j] = make([]float64, n), tieBreak*float64(n+j)
		edges[j][j] = 1
	}
	edges[unknown][unknown], costs[unknown] = sign, 1
	if sign < 0 {
		point[unknown] = p.high[unknown]
	}
	for range mostPivots {
		shortfall := p.worstBroken(point, normal)
		if shortfall < tolerance {
			return point[unknown], true
		}
		best := -1
		for j, edge := range edges {
			gains[j] = 0
			for k, a := range normal {
				gains[j] += float64(a * edge[k])
			}
			if gains[j] > tolerance && (best < 0 || costs[j]*gains[best] < costs[best]*gains[j]) {
				best = j
			}
		}
		if best < 0 {
			break
		}
		addMultiple(point, edges[best], shortfall/gains[best])
		for j, edge := range edges {
			if share := gains[j] / gains[best]; j != best && share != 0 {
				addMultiple(edge, edges[best], -share)
				costs[j] -= float64(share * costs[best])
			}
		}
		for k := range edges[best] {
			edges[best][k] /= gains[best]
		}
		costs[best] /= gains[best]
	}
	return 0, false
}

func addMultiple(to, vector []float64, factor float64) {
	for k, x := range vector {
		to[k] += float64(factor * x)
	}
}

// worstBroken returns by how much the point misses the inequality that it misses most, and sets that one's normal.
func (p *program) worstBroken(point, normal []float64) (shortfall float64) {
	const groupBits, groupMask = 6, 1<<6 - 1
	var sums [3][1 << groupBits]float64 // of the weights in each group of inputs
	for v, weight := range point[:p.inputs] {
		group, bit := &sums[v/groupBits], 1<<(v%groupBits)
		for below := range bit {
			group[bit|below] = group[below] + weight
		}
	}
	p.work += len(p.bounds) + len(point)*len(point)
	clear(normal)
	var worst *bound
	for i, b := range p.bounds {
		unknown, offset := p.threshold(b.step)
		miss := point[unknown] + float64(offset) - sums[0][b.row&groupMask] - sums[1][b.row>>groupBits&groupMask] - sums[2][b.row>>(2*groupBits)&groupMask]
		if !b.reaches {
			miss = 1 - miss
		}
		if miss > shortfall {
			shortfall, worst = miss, &p.bounds[i]
		}
	}
	side, sign := -1, 0.0
	for k, x := range point {
		if miss := max(p.low[k]-x, x-p.high[k]); miss > shortfall {
			shortfall, side, sign = miss, k, float64(signOf(x < p.low[k]))
		}
	}
	if side >= 0 {
		normal[side] = sign
	} else if worst != nil {
		sign = float64(signOf(worst.reaches))
		for v := range p.inputs {
			normal[v] = sign * float64(worst.row>>v&1)
		}
		unknown, _ := p.threshold(worst.step)
		normal[unknown] = -sign
	}
	return shortfall
}

// cheapSolution returns whole weights with few digits, and the thresholds, or nil. It fixes one unknown after
// another to a cheap value among those that are left to it, and backtracks while its work lasts.
func (p *program) cheapSolution(rng *random.Source) (weights, thresholds []int) {
	const workToImprove, workToFind, widestRange, branches = 2_000_000, 12_000_000, 24, 3
	order := lists.UpTo(len(p.low))
	random.Shuffle(rng, order[:p.inputs])
	var best []int
	fewest := math.MaxInt
	var fix func(depth, digits int)
	fix = func(depth, digits int) {
		if depth == len(order) {
			best, fewest = lists.Map(p.low, func(x float64) int { return int(x) }), digits
			return
		}
		unknown := order[depth]
		least, ok := p.extreme(unknown, 1)
		if !ok {
			return
		}
		most, _ := p.extreme(unknown, -1)
		if p.spacing == 0 && depth == 0 { // nothing else sets the scale, and the least may leave no room for whole numbers
			least = float64(least * float64(1+rng.IntN(4)))
		}
		var values []int
		for x := int(math.Ceil(least - tolerance)); float64(x) < most+tolerance && len(values) < widestRange; x++ {
			values = append(values, x)
		}
		cost := func(x int) int {
			if unknown >= p.inputs {
				return 0
			}
			plus, minus := addition.SignedDigits(uint64(x))
			return varSet(plus | minus).size()
		}
		if p.spacing > 0 { // otherwise the least are best
			random.Shuffle(rng, values)
		}
		slices.SortStableFunc(values, func(a, b int) int { return cost(a) - cost(b) })
		for _, x := range values[:min(len(values), branches)] {
			if digits+cost(x)+max(0, p.inputs-depth-1) < fewest && (p.work < workToImprove || best == nil && p.work < workToFind) {
				p.low[unknown], p.high[unknown] = float64(x), float64(x)
				fix(depth+1, digits+cost(x))
			}
		}
		p.low[unknown], p.high[unknown] = 1, mostWeight
	}
	if fix(0, 0); best == nil {
		return nil, nil
	}
	for step := 1; step < len(p.values); step++ {
		unknown, offset := p.threshold(step)
		thresholds = append(thresholds, best[unknown]+offset)
	}
	return best[:p.inputs], thresholds
}
