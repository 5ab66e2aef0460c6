package format_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"aigsh/engine/cells"
	"aigsh/engine/format"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/logic"
	"aigsh/engine/mapping"
	"aigsh/engine/netlist"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
	"aigsh/internal/files"
)

// writeAndRead takes a circuit through a file of that name.
func writeAndRead(t testing.TB, circuit ports.Circuit, name string, lib *cells.Library) (back ports.Circuit, warnings []string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	warnings, err := format.Write(path, format.Auto, circuit)
	if err != nil {
		t.Fatal(err)
	}
	back, _, err = format.Read(t.Context(), path, format.Auto, lib)
	if err != nil {
		written, _ := files.Load(t.Context(), path)
		t.Fatalf("%v\n%.2000s", err, written)
	}
	return back, warnings
}

var (
	withLatches   = []string{"c.aig", "c.aag", "c.blif", "c.bench", "c.v", "c.blif.gz", "c.aig.gz"}
	combinational = []string{"c.pla", "c.eqn", "c.pla.gz"}
)

func TestRandomCircuitsComeBack(t *testing.T) {
	for seed := range uint64(30) {
		shape, names := testkit.Shape{Inputs: 1 + int(seed%8), Outputs: 1 + int(seed%5), Gates: 3 * int(seed)}, withLatches
		if shape.Latches = int(seed % 3); shape.Latches == 0 {
			names = slices.Concat(withLatches, combinational)
		}
		net := testkit.RandomAIG(seed, shape)
		for _, name := range names {
			t.Run(fmt.Sprint(seed, name), func(t *testing.T) {
				back, _ := writeAndRead(t, net, name, nil)
				got := back.Ports()
				if !slices.Equal(got.Outputs, net.Outputs) || !slices.Equal(got.Inputs[:min(len(got.Inputs), len(net.Inputs))], net.Inputs) {
					t.Fatalf("ports %v %v, want %v %v", got.Inputs, got.Outputs, net.Inputs, net.Outputs)
				}
				for i, latch := range net.Latches {
					if got.Latches[i].Name != latch.Name || name != "c.bench" && got.Latches[i].Init != latch.Init {
						t.Errorf("latch %+v, want %+v", got.Latches[i], latch)
					}
				}
				if len(got.Inputs) == len(net.Inputs) { // Verilog adds a clock
					testkit.AssertSameFunction(t, net, back)
				} else if result, err := verify.Equivalent(t.Context(), net, back, verify.Options{}); err != nil || result.Verdict != verify.Proved {
					t.Errorf("not equivalent: %v, %v", result, err)
				}
			})
		}
	}
}

func TestTruthTablesComeBack(t *testing.T) {
	for seed := range uint64(12) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 1 + int(seed), Outputs: 3, Gates: 40})
		back, _ := writeAndRead(t, net, "c.truth", nil)
		testkit.AssertSameFunction(t, net, back)
	}
}

func TestNetlistsComeBackCellForCell(t *testing.T) {
	for seed := range uint64(8) {
		mapped, _, err := mapping.Run(t.Context(), testkit.RandomAIG(seed, testkit.Shape{Inputs: 6, Outputs: 5, Gates: 60}), mapping.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range []string{"c.v", "c.blif"} {
			back, _ := writeAndRead(t, mapped, name, mapped.Library)
			testkit.AssertSameFunction(t, mapped, back)
			if n, isMapped := back.(*netlist.Netlist); !isMapped || name == "c.v" && n.Area() != mapped.Area() {
				t.Errorf("seed %d: %s came back as other cells", seed, name)
			}
		}
	}
}

func TestAwkwardNamesNeverCollide(t *testing.T) {
	net := testkit.RandomAIG(1, testkit.Shape{Inputs: 12, Outputs: 6, Gates: 50})
	net.Inputs = []string{"a b", "a_b", "1", "module", "x#y", `q"`, "größe", "v[1]", "v[3]", `back\`, "INORDER", "f(x);"}
	net.Outputs = []string{"0", "a=b", "a,b", "n14", "*/ $finish", ".end"}
	for _, name := range slices.Concat(withLatches, combinational) {
		t.Run(name, func(t *testing.T) {
			back, warnings := writeAndRead(t, net, name, nil)
			testkit.AssertSameFunction(t, net, back)
			if got := back.Ports(); len(warnings) == 0 && !(slices.Equal(got.Inputs, net.Inputs) && slices.Equal(got.Outputs, net.Outputs)) {
				t.Errorf("names changed without a warning: %q %q", got.Inputs, got.Outputs)
			}
		})
	}
}

func TestDontCaresSurviveBLIFAndPLA(t *testing.T) {
	net := mustRead(t, "d.pla", ".i 2\n.o 2\n11 1-\n00 -1\n").(*logic.Network)
	for _, name := range []string{"c.pla", "c.blif"} {
		back, _ := writeAndRead(t, net, name, nil)
		testkit.AssertSameFunction(t, net.DontCare, back.(*logic.Network).DontCare)
	}
	if _, warnings := writeAndRead(t, net, "c.eqn", nil); len(warnings) == 0 {
		t.Error("EQN lost the don't-cares without a warning")
	}
}
