package trigger_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/format/verilog"
	"aigsh/engine/opt/trigger"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
)

// worker counts to seven each time that it is started, and then clears its flag.
const worker = `module m(input clk, go, output reg busy = 0, output reg [2:0] count = 0, output reg flag = 0);
always @(posedge clk) begin
  if (busy) count <= count + 1;
  busy <= busy ? count != 7 : go;
  flag <= busy;
end
endmodule`

func circuit(t *testing.T, source string) *aig.Network {
	t.Helper()
	c, _, err := verilog.Read("design", []byte(source), nil)
	if err != nil {
		t.Fatal(err)
	}
	return convert.ToAIG(c)
}

func named(t *testing.T, start, stop string, offset int) trigger.Trigger {
	t.Helper()
	tr := trigger.Trigger{Registers: []string{"busy", "count[0]", "count[1]", "count[2]", "flag"}, Offset: offset}
	if err := errors.Join(tr.Start.Set(start), tr.Stop.Set(stop)); err != nil {
		t.Fatal(err)
	}
	return tr
}

func TestOnlyValidTriggersAreApplied(t *testing.T) {
	net := circuit(t, worker)
	neverHeld := circuit(t, `module a(input clk, go, busy, flag, output ok); assign ok = !(go && (busy || flag)); endmodule`)
	for _, c := range []struct {
		start, stop string
		offset      int
		assume      ports.Circuit
		want        verify.Verdict
	}{
		{"go=1", "busy:1->0", 1, nil, verify.Proved},
		{"go=1", "busy:1->0", 0, nil, verify.Refuted},    // the flag is yet to fall
		{"go:0->1", "busy:1->0", 1, nil, verify.Refuted}, // go may be held
		{"go:0->1", "busy:1->0", 1, neverHeld, verify.Proved},
		{"go=1", "count:3->4", 2, nil, verify.Refuted},
		{"go=1", "busy=0&flag=0", 0, nil, verify.Proved},
		{"go=1&flag=1", "busy=0&flag=0", 0, nil, verify.Refuted},
		{"busy:0->1", "busy:1->0", 1, nil, verify.Proved}, // the start is the first change itself
		{"count:0->1", "busy:1->0", 1, nil, verify.Refuted},
	} {
		opt := verify.Options{Assume: c.assume}
		gated, result, err := trigger.Apply(t.Context(), net, named(t, c.start, c.stop, c.offset), opt)
		if err != nil || result.Verdict != c.want || (gated != net) != (c.want == verify.Proved) || (result.Counterexample != nil) != (c.want == verify.Refuted) {
			t.Fatalf("%+v: %+v, applied %t, error %v", c, result, gated != net, err)
		}
		if same, err := verify.SequentiallyEquivalent(t.Context(), net, gated, opt); err != nil || same.Verdict != verify.Proved {
			t.Errorf("%+v: the gated circuit's equivalence is %s, error %v", c, same.Verdict, err)
		}
	}
}

func TestATriggerIsFoundFromATrace(t *testing.T) {
	net := circuit(t, worker)
	stimulus := (*activity.Profile)(nil).With(map[string]activity.Signal{"go": activity.Memoryless(0.01)}).Bind(net)
	trace, err := stimulus.Record(t.Context(), net, 5000, 1)
	if err != nil {
		t.Fatal(err)
	}
	groups, err := trigger.Find(t.Context(), net, trace, trigger.FindOptions{})
	if err != nil || len(groups) == 0 || len(groups[0].Triggers) == 0 {
		t.Fatalf("groups %+v, error %v", groups, err)
	}
	best := groups[0].Triggers[0]
	if len(best.Registers) != 5 || best.Fragile || best.Saved < 0.8 || best.Stopper.Coverage < 0.9 {
		t.Errorf("the best is %+v, which saves %g with a coverage of %g", best.Trigger, best.Saved, best.Stopper.Coverage)
	}
	if result, err := trigger.Check(t.Context(), net, best.Trigger, verify.Options{}); err != nil || result.Verdict != verify.Proved {
		t.Errorf("%+v is %s, error %v", best.Trigger, result.Verdict, err)
	}
}

func TestEventsMayNameWires(t *testing.T) {
	source, _, err := verilog.Read("design", []byte(strings.Replace(worker, "always", "wire asked = go & !busy; always", 1)), nil)
	if err != nil {
		t.Fatal(err)
	}
	net := convert.ToAIG(source)
	wired := trigger.WithWires(net, source, func(name string) bool { return name == "asked" })
	gated, result, err := trigger.Apply(t.Context(), wired, named(t, "asked=1", "busy:1->0", 1), verify.Options{})
	if err != nil || result.Verdict != verify.Proved {
		t.Fatalf("%s, error %v", result.Verdict, err)
	}
	if same, err := verify.SequentiallyEquivalent(t.Context(), net, trigger.WithoutWires(gated, len(net.Outputs)), verify.Options{}); same.Verdict != verify.Proved {
		t.Errorf("the gated circuit's equivalence is %s, error %v", same.Verdict, err)
	}
}

func TestAStartMayHaveSeveralCauses(t *testing.T) {
	net := circuit(t, `module m(input clk, a, b, c, input [7:0] d, output reg [7:0] q = 0, output reg done = 0);
		always @(posedge clk) begin if (a | b | c) q <= d ^ done; done <= a | b | c; end endmodule`)
	rare := activity.Memoryless(0.005)
	trace, err := (*activity.Profile)(nil).With(map[string]activity.Signal{"a": rare, "b": rare, "c": rare}).Bind(net).Record(t.Context(), net, 5000, 1)
	if err != nil {
		t.Fatal(err)
	}
	groups, err := trigger.Find(t.Context(), net, trace, trigger.FindOptions{Registers: net.LatchNames()[:8]})
	if err != nil {
		t.Fatal(err)
	}
	at := slices.IndexFunc(groups[0].Triggers, func(p trigger.Proposal) bool { return len(p.Start) == 3 })
	if at < 0 {
		t.Fatalf("no start has three causes: %+v", groups)
	}
	if result, err := trigger.Check(t.Context(), net, groups[0].Triggers[at].Trigger, verify.Options{}); result.Verdict != verify.Proved {
		t.Errorf("%+v is %s, error %v", groups[0].Triggers[at].Trigger, result.Verdict, err)
	}
}

func TestATriggerMayHoldOnlyAfterTheReset(t *testing.T) {
	net := circuit(t, `module m(input clk, rst, go, output reg busy, output reg [2:0] count, output reg flag); reg never;
		always @(posedge clk) begin
		never <= never & !rst; count <= rst ? 0 : count + (busy | never); busy <= !rst && (busy ? count != 7 : go); flag <= busy; end endmodule`)
	for fromReset, want := range map[bool]verify.Verdict{false: verify.Refuted, true: verify.Proved} {
		opt := verify.Options{FromReset: fromReset}
		gated, result, err := trigger.Apply(t.Context(), net, named(t, "go=1|rst=1", "busy=0&flag=0", 0), opt)
		if same, _ := verify.SequentiallyEquivalent(t.Context(), net, gated, opt); result.Verdict != want || same.Verdict != verify.Proved {
			t.Errorf("from reset %t: %s, error %v; the equivalence is %s", fromReset, result.Verdict, err, same.Verdict)
		}
	}
}

func TestUnknownSignalsAndValuesAreRefused(t *testing.T) {
	for _, start := range []string{"ghost=1", "go=2", "count:8->0"} {
		if _, err := trigger.Check(t.Context(), circuit(t, worker), named(t, start, "busy=0", 0), verify.Options{}); err == nil {
			t.Errorf("%s was accepted", start)
		}
	}
}

func FuzzEvent(f *testing.F) {
	f.Add("a.b[3]:0x1->0b10&go=1|rst=1")
	f.Fuzz(func(t *testing.T, text string) {
		var event, again trigger.Event
		if event.Set(text) == nil && (again.Set(event.String()) != nil || again.String() != event.String()) {
			t.Errorf("%q became %q, and then %q", text, event, again)
		}
	})
}
