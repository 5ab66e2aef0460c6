package view

// A Summary is all that lists say about a node.
type Summary struct {
	Name     string `json:"name"`
	Function string `json:"function"`
	Label    string `json:"-"` // the function, as Readable has it
	Level    int    `json:"level"`
	Fanouts  int    `json:"fanouts"`
	Figures
}

// Summaries describes some nodes.
func (g *Graph) Summaries(nodes []int) []Summary {
	summaries := make([]Summary, len(nodes))
	for i, node := range nodes {
		n := g.Nodes[node]
		summaries[i] = Summary{n.Name, g.Formula(node), g.Readable(node), n.Level, n.Fanouts, n.Figures}
	}
	return summaries
}
