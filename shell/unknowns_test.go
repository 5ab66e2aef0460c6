package shell

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// resettable returns a small datapath whose control has a synchronous reset, and whose
// words wait to be written, with vectors that reset it and then use it.
func resettable(seed uint64) (design, vectors string) {
	rng := rand.New(rand.NewPCG(seed, 0))
	pick := func(words ...string) string { return words[rng.IntN(len(words))] }
	design = fmt.Sprintf(`module m(input clk, rst, we, at, input [2:0] d, output [2:0] y, output reg [2:0] n);
		reg [2:0] a, b; reg shown;
		always @(posedge clk) begin
			if (rst) n <= 0; else if (%s) n <= %s;
			if (rst) shown <= 0; else if (we) shown <= at;
			if (we & !at) a <= %s;
			if (we & at) b <= d;
		end
		assign y = shown ? %s : a;
		endmodule`, pick("we", "n != 7", "n[0] | at"), pick("n + 1", "n + d", "n ^ d"), pick("d", "d + n", "d ^ n"), pick("b", "a ^ b", "b + n"))
	vectors = "rst=1,we=0,at=0,d=0*3\nrst=0*4\n"
	for range 20 {
		vectors += fmt.Sprintf("we=1,at=%d,d=%d\nwe=0*9\n", rng.IntN(2), rng.IntN(8))
	}
	return design, vectors
}

// afterFlow returns what a flow and a run from X say of a resettable design.
func afterFlow(t *testing.T, seed uint64, flow string) string {
	design, vectors := resettable(seed)
	folder := t.TempDir()
	for name, text := range map[string]string{"m.v": design, "m.vec": vectors} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	sh, out := newTestShell(t)
	mustRun(t, sh, fmt.Sprintf("read %[1]s/m.v; sim -n 0 -activity -f %[1]s/m.vec; %s; sim -x -n 0; dsec", folder, flow))
	return out.String()
}

func assertKeepsReset(t *testing.T, seed uint64, flow string) {
	if out := afterFlow(t, seed, flow); !strings.Contains(out, "X-clean") || strings.Contains(out, "now X") {
		t.Errorf("seed %d, %s:\n%s", seed, flow, out)
	}
}

func TestNoPassLosesAReset(t *testing.T) {
	for seed := range uint64(4) {
		for _, flow := range []string{"resyn2rs", "opt-a -effort 0.5", "dch; map", "clock_gate; lowpower -effort 0.3", "map; opt-p -effort 0.5", "strash; rugged"} {
			assertKeepsReset(t, seed, flow)
		}
	}
}

func TestASearchThatWouldLoseAResetKeepsIt(t *testing.T) {
	for seed := range uint64(100) {
		flow := fmt.Sprintf("opt-p -effort 0.5 -area none -delay none -seed %d", seed)
		if strings.Contains(afterFlow(t, seed, "set ignore_x on; "+flow), "now X") {
			assertKeepsReset(t, seed, flow)
			return
		}
	}
	t.Error("no run loses a reset even if it may, so this shows nothing")
}
