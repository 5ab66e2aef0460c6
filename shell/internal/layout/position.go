package layout

import "math"

const positioningSweeps = 60

// position gives each vertex its x.
func (graph layers) position() {
	for _, layer := range graph {
		for _, v := range layer {
			v.x = 0
		}
	}
	for sweep := range positioningSweeps {
		for i := range graph {
			if sweep%2 == 1 {
				i = len(graph) - 1 - i
			}
			settle(graph[i])
		}
	}
}

// normalize moves all vertices so that they begin at 0, and returns where they end.
func (graph layers) normalize() float64 {
	left, right := math.Inf(1), math.Inf(-1)
	for _, layer := range graph {
		for _, v := range layer {
			left, right = min(left, v.x-float64(v.width/2)), max(right, v.x+float64(v.width/2))
		}
	}
	for _, layer := range graph {
		for _, v := range layer {
			v.x -= left
		}
	}
	return max(right-left, 0)
}

// settle moves a layer's vertices as near to their neighbours as their order
// and widths allow. With each vertex's least offset from the first taken off,
// that is isotonic regression, which pooling adjacent violators solves exactly.
func settle(layer []*vertex) {
	type pool struct {
		sum, weight float64
		end         int
	}
	var pools []pool
	offsets := make([]float64, len(layer))
	for i, v := range layer {
		if i > 0 {
			offsets[i] = offsets[i-1] + apart(layer[i-1], v)
		}
		target, weight := v.pull()
		p := pool{(target - offsets[i]) * weight, weight, i + 1}
		for n := len(pools); n > 0 && pools[n-1].sum/pools[n-1].weight > p.sum/p.weight; n-- {
			p.sum, p.weight = p.sum+pools[n-1].sum, p.weight+pools[n-1].weight
			pools = pools[:n-1]
		}
		pools = append(pools, p)
	}
	i := 0
	for _, p := range pools {
		for ; i < p.end; i++ {
			layer[i].x = p.sum/p.weight + offsets[i]
		}
	}
}

// pull returns where a vertex's edges draw it, and how hard. Edges between
// bends pull hardest, which straightens long wires.
func (v *vertex) pull() (x, weight float64) {
	const inertia, wireStiffness = 0.01, 4
	sum, weight := inertia*v.x, inertia
	for _, side := range [][]edge{v.below, v.above} {
		for _, w := range side {
			strength := 1.0
			if v.width == 0 && w.width == 0 {
				strength = wireStiffness
			}
			sum, weight = sum+float64(strength*w.level()), weight+strength
		}
	}
	return sum / weight, weight
}
