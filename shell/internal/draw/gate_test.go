package draw

import (
	"fmt"
	"testing"

	"aigsh/engine/cells/teaching"
)

func TestCellsGetTheirUsualSymbols(t *testing.T) {
	want := map[string]gate{
		"INV_X1":   {andGate, [][]int{{0}}, 0, true},
		"BUF_X1":   {andGate, [][]int{{0}}, 0, false},
		"NAND3_X1": {andGate, [][]int{{0}, {1}, {2}}, 0, true},
		"NOR2_X1":  {orGate, [][]int{{0}, {1}}, 0, true},
		"OR2_X1":   {orGate, [][]int{{0}, {1}}, 0, false},
		"XNOR2_X1": {xorGate, [][]int{{0}, {1}}, 0, true},
		"AOI21_X1": {orGate, [][]int{{0, 1}, {2}}, 0, true},
		"OAI22_X1": {andGate, [][]int{{0, 1}, {2, 3}}, 0, true},
		"MUX2_X1":  {muxGate, [][]int{{0}, {1}, {2}}, 0, false},
	}
	for _, cell := range teaching.Library().Cells {
		got, found := gateFor(cell.Outputs[0].Function, len(cell.Inputs))
		if usual, listed := want[cell.Name]; listed && (!found || fmt.Sprint(got) != fmt.Sprint(usual)) {
			t.Errorf("%s is drawn as %+v", cell.Name, got)
		}
		if cell.Name == "FA_X1" && found {
			t.Errorf("a majority is drawn as %+v", got)
		}
	}
}
