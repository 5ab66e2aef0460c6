package dress

import (
	"fmt"
	"testing"

	"aigsh/engine/convert"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/logic"
	"aigsh/engine/mapping/lut"
	"aigsh/engine/ports"
)

func TestANameGoesOnlyToAnEqualSignal(t *testing.T) {
	named := 0
	for seed := range uint64(30) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 6, Outputs: 4, Gates: 40})
		model, byName := convert.ToLogic(net), map[string]int{}
		for i := range model.Nodes {
			model.Nodes[i].Name = fmt.Sprint("old", i)
			byName[model.Nodes[i].Name] = i
		}
		tables, _, _ := lut.Run(t.Context(), net, lut.Options{Inputs: 3})
		result, _, err := Run(t.Context(), tables, model)
		if err != nil {
			t.Fatal(err)
		}
		testkit.AssertEquivalent(t, net, result)
		dressed := result.(*logic.Network)
		for i, node := range dressed.Nodes {
			if j, isOld := byName[node.Name]; isOld {
				testkit.AssertSameFunction(t, onlyNode(model, j), onlyNode(dressed, i))
				named++
			}
		}
	}
	if named < 30 {
		t.Errorf("only %d signals got a name", named)
	}
}

func onlyNode(net *logic.Network, i int) *logic.Network {
	return &logic.Network{Boundary: ports.Anonymous(net.NumSources(), 1), Nodes: net.Nodes, Sinks: []logic.Signal{net.NodeSignal(i)}}
}
