package layout

import (
	"cmp"
	"slices"
)

const orderingSweeps = 24

// order sweeps down and up, sorts each layer by the mean place of its
// vertices' neighbours in the last, and keeps the order with the fewest crossings.
func (graph layers) order() {
	best, fewest := graph.clone(), graph.crossings()
	for sweep := 0; sweep < orderingSweeps && fewest > 0; sweep++ {
		for i := range graph {
			if sweep%2 == 0 {
				sortLayer(graph[len(graph)-1-i], func(v *vertex) []edge { return v.above })
			} else {
				sortLayer(graph[i], func(v *vertex) []edge { return v.below })
			}
		}
		for _, layer := range graph {
			swapNeighbours(layer)
		}
		if n := graph.crossings(); n < fewest {
			best, fewest = graph.clone(), n
		}
	}
	for i, layer := range best {
		graph[i] = layer
		renumber(layer)
	}
}

func (graph layers) clone() layers {
	copied := make(layers, len(graph))
	for i, layer := range graph {
		copied[i] = slices.Clone(layer)
	}
	return copied
}

func renumber(layer []*vertex) {
	for rank, v := range layer {
		v.rank = rank
	}
}

func sortLayer(layer []*vertex, neighbours func(*vertex) []edge) {
	for _, v := range layer {
		v.x = float64(v.rank)
		if adjacent := neighbours(v); len(adjacent) > 0 {
			sum := 0
			for _, w := range adjacent {
				sum += w.rank
			}
			v.x = float64(sum) / float64(len(adjacent))
		}
	}
	slices.SortStableFunc(layer, func(v, w *vertex) int { return cmp.Compare(v.x, w.x) })
	renumber(layer)
}

// swapNeighbours exchanges adjacent vertices wherever that removes crossings.
func swapNeighbours(layer []*vertex) {
	for improved := true; improved; {
		improved = false
		for i := 1; i < len(layer); i++ {
			left, right := layer[i-1], layer[i]
			now := inversions(left.below, right.below) + inversions(left.above, right.above)
			if inversions(right.below, left.below)+inversions(right.above, left.above) < now {
				layer[i-1], layer[i] = right, left
				left.rank, right.rank = i, i-1
				improved = true
			}
		}
	}
}

// inversions counts the crossings between the edges of two vertices, given their far ends.
func inversions(ofLeft, ofRight []edge) int {
	n := 0
	for _, v := range ofLeft {
		for _, w := range ofRight {
			if v.rank > w.rank || v.rank == w.rank && v.far > w.far {
				n++
			}
		}
	}
	return n
}

func (graph layers) crossings() int {
	n := 0
	for _, layer := range graph {
		for i, left := range layer {
			for _, right := range layer[i+1:] {
				n += inversions(left.above, right.above)
			}
		}
	}
	return n
}
