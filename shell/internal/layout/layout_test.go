package layout

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestNothingOverlaps(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		var nodes []Node
		for i := range 40 {
			node := Node{Width: 10 + 50*rng.Float64()}
			for j := 0; i >= 6 && j < 2; j++ {
				from := rng.IntN(i)
				node.Fanins, node.Layer = append(node.Fanins, from), max(node.Layer, nodes[from].Layer+1)
			}
			nodes = append(nodes, node)
		}
		p := Place(nodes)
		for i, a := range nodes {
			if p.X[i]-a.Width/2 < -1e-6 || p.X[i]+a.Width/2 > p.Width+1e-6 {
				t.Fatalf("node %d lies outside the picture", i)
			}
			for j, b := range nodes {
				if i != j && a.Layer == b.Layer && math.Abs(p.X[i]-p.X[j]) < (a.Width+b.Width)/2 {
					t.Fatalf("nodes %d and %d overlap", i, j)
				}
				if k := a.Layer - b.Layer - 1; k >= 0 && k < len(p.Bends[j]) && math.Abs(p.X[i]-p.Bends[j][k]) < a.Width/2 {
					t.Fatalf("the wire of node %d runs through node %d", j, i)
				}
			}
		}
	}
}

func TestATreeHasNoCrossings(t *testing.T) {
	nodes := make([]Node, 8)
	for _, fanins := range [][]int{{0, 7}, {1, 4}, {2, 6}, {3, 5}, {8, 10}, {9, 11}, {12, 13}} {
		nodes = append(nodes, Node{Layer: nodes[fanins[0]].Layer + 1, Fanins: fanins})
	}
	graph, _ := build(nodes)
	graph.order()
	if n := graph.crossings(); n != 0 {
		t.Errorf("%d crossings", n)
	}
}
