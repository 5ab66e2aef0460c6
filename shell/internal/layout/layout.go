// Package layout places the nodes of an acyclic graph in layers.
//
// It follows Sugiyama, Tagawa and Toda (1981): long edges get a bend in each
// layer that they cross, the layers are ordered for few crossings, and nodes
// then move toward their neighbours. Unlike there, all edges that leave one
// node share their bends, as a wire does, which keeps high fanout readable.
//
// A schematic is laid out in the same way, on its side. Its edges are then made
// straight where they can be, and the others get a track between two columns.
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
	below, above []edge
	layer        int
	width, gap   float64
	rank         int // its place in its layer
	x            float64
}

// An edge leads to a vertex. Each end may be off the centre of its own.
type edge struct {
	*vertex
	near, far float64
}

// level returns where the vertex at the near end must be for the edge to be straight.
func (e edge) level() float64 { return e.x + e.far - e.near }

type layers [][]*vertex

func (graph *layers) add(layer int, v *vertex) *vertex {
	for len(*graph) <= layer {
		*graph = append(*graph, nil)
	}
	v.layer, v.rank = layer, len((*graph)[layer])
	(*graph)[layer] = append((*graph)[layer], v)
	return v
}

// Place lays the nodes out.
func Place(nodes []Node) Placement {
	graph, wires := build(nodes)
	graph.order()
	graph.position()
	graph.straighten(0)
	width := graph.normalize()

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
	for _, node := range nodes {
		wires = append(wires, []*vertex{graph.add(node.Layer, &vertex{width: node.Width, gap: nodeGap})})
	}
	for i, node := range nodes {
		for _, from := range node.Fanins {
			span := node.Layer - nodes[from].Layer
			for len(wires[from]) < span {
				bend := graph.add(nodes[from].Layer+len(wires[from]), &vertex{gap: bendGap})
				connect(wires[from][len(wires[from])-1], 0, bend, 0)
				wires[from] = append(wires[from], bend)
			}
			connect(wires[from][span-1], 0, wires[i][0], 0)
		}
	}
	return graph, wires
}

func connect(lower *vertex, lowerOffset float64, upper *vertex, upperOffset float64) {
	lower.above = append(lower.above, edge{upper, lowerOffset, upperOffset})
	upper.below = append(upper.below, edge{lower, upperOffset, lowerOffset})
}
