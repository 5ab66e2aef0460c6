package gating_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/gating"
)

// gatedWords returns the registers that get a gate, by the names of their words.
func gatedWords(t *testing.T, body string, opt gating.Options) string {
	t.Helper()
	net := design(t, "module m(input ca, cb, rst, go, take, input [7:0] d, output [7:0] y); reg [7:0] p, q, r; reg v;"+body+" endmodule")
	opt.Stimulus = rarely(net, "go", "take", "rst")
	_, report := gate(t, net, opt)
	var words []string
	for _, group := range report.Groups {
		for _, name := range group.Registers {
			if name != "v" {
				words = append(words, name[:1])
			}
		}
	}
	slices.Sort(words)
	return strings.Join(slices.Compact(words), "")
}

func TestCrossingsAreLeftAlone(t *testing.T) {
	const sender = "always @(posedge ca) begin v <= go; if (go) p <= d; end assign y = r;"
	for body, want := range map[string]string{
		"always @(posedge cb) begin q <= p; r <= q; end":               "p",
		"always @(posedge cb) begin if (v) q <= d; r <= q ^ d; end":    "p",
		"always @(posedge cb) begin if (take) q <= p; r <= q ^ d; end": "pq",
	} {
		if got := gatedWords(t, sender+body, gating.Options{}); got != want {
			t.Errorf("%s: gated %q, want %q", body, got, want)
		}
	}
}

func TestAValidBitServesIfItsResetEndsIt(t *testing.T) {
	for value, want := range []string{"r", ""} {
		body := fmt.Sprintf("always @(posedge ca or posedge rst) if (rst) v <= %d; else v <= go; always @(posedge ca) r <= d; assign y = v ? r : 0;", value)
		if got := gatedWords(t, body, gating.Options{}); got != want {
			t.Errorf("with a reset to %d: gated %q, want %q", value, got, want)
		}
	}
}

func TestAValidBitServesIfItsResetSetsTheRegisterToo(t *testing.T) {
	body := "always @(posedge ca or posedge rst) if (rst) begin v <= 1; r <= 5; end else begin v <= go; r <= d; end assign y = v ? r : 0;"
	if got := gatedWords(t, body, gating.Options{}); got != "r" {
		t.Errorf("gated %q", got)
	}
}

func TestRandomClockingKeepsItsEvents(t *testing.T) {
	groups := 0
	for seed := range uint64(100) {
		net := testkit.RandomClocked(seed, 14)
		gated, report, err := gating.Run(t.Context(), net, gating.Options{Stimulus: rarely(net, "d0", "d1", "d2")})
		if err != nil {
			t.Fatal(err)
		}
		groups += len(report.Groups)
		source, result := testkit.NewEvents(net), testkit.NewEvents(gated)
		rng, inputs := random.New(seed), make([]uint64, len(net.Inputs))
		for step := range 100 {
			if !slices.Equal(source.Apply(inputs), result.Apply(inputs)) {
				t.Fatalf("seed %d: the outputs differ after %d changes", seed, step)
			}
			testkit.Stir(&rng, inputs)
		}
	}
	if groups < 10 {
		t.Errorf("only %d gates were made", groups)
	}
}
