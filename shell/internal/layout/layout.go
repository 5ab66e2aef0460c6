// Package layout places the nodes of an acyclic graph in layers.
//
// It follows Sugiyama, Tagawa and Toda (1981): long edges get a bend in each
// layer that they cross, the layers are ordered for few crossings, and nodes
// then move toward their neighbours. Unlike there, all edges that leave one
// node share their bends, as a wire does, which keeps high fanout readable.
package layout

// A Node is something to place. Its fanins lie in lower layers.
type Node struct {
	Layer  int
	Width  float64
	Fanins []int // indexes of nodes
}

// A Placement gives the horizontal centre of everything, from 0 to Width.
type Placement struct {
	Width float64
	X     []float64 // by node
	// Bends holds, by node, where its wire crosses each of the layers above
	// it, up to the one below its highest reader.
	Bends [][]float64
}

// The least room between neighbours in a layer.
const (
	nodeGap = 18
	bendGap = 9
)

// A vertex is a node or a bend. Its edges reach only the adjacent layers.
type vertex struct {
	below, above []*vertex
	width, gap   float64
	rank         int // its place in its layer
	x            float64
}

type layers [][]*vertex

// Place lays the nodes out.
func Place(nodes []Node) Placement {
	graph, wires := build(nodes)
	graph.order()
	width := graph.position()

	p := Placement{Width: width, X: make([]float64, len(nodes)), Bends: make([][]float64, len(nodes))}
	for i, wire := range wires {
		p.X[i] = wire[0].x
		for _, bend := range wire[1:] {
			p.Bends[i] = append(p.Bends[i], bend.x)
		}
	}
	return p
}

// build returns the vertices by layer, and each node's own followed by its bends.
func build(nodes []Node) (graph layers, wires [][]*vertex) {
	add := func(layer int, v *vertex) *vertex {
		for len(graph) <= layer {
			graph = append(graph, nil)
		}
		v.rank = len(graph[layer])
		graph[layer] = append(graph[layer], v)
		return v
	}
	for _, node := range nodes {
		wires = append(wires, []*vertex{add(node.Layer, &vertex{width: node.Width, gap: nodeGap})})
	}
	for i, node := range nodes {
		for _, from := range node.Fanins {
			span := node.Layer - nodes[from].Layer
			for len(wires[from]) < span {
				bend := add(nodes[from].Layer+len(wires[from]), &vertex{gap: bendGap})
				connect(wires[from][len(wires[from])-1], bend)
				wires[from] = append(wires[from], bend)
			}
			connect(wires[from][span-1], wires[i][0])
		}
	}
	return graph, wires
}

func connect(lower, upper *vertex) {
	lower.above = append(lower.above, upper)
	upper.below = append(upper.below, lower)
}
