package fsm

import (
	"fmt"
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/convert"
	"aigsh/engine/generate"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
	"aigsh/internal/lists"
)

var allInputs = []string{"00", "01", "10", "11"}

// randomTable has two inputs and one output. It leaves so many entries in eight open.
func randomTable(seed uint64, open int) *Table {
	rng := random.New(seed)
	t := &Table{Name: "t", Inputs: []string{"a", "b"}, Outputs: []string{"z"}, States: ports.Numbered("s", 1+rng.IntN(9))}
	t.Start = State(rng.IntN(len(t.States)))
	for s := range t.States {
		for _, cube := range [][]string{{"--"}, {"0-", "1-"}, {"-0", "01", "11"}, allInputs}[rng.IntN(4)] {
			row := Row{cube, State(s), State(rng.IntN(len(t.States))), fmt.Sprint(rng.IntN(4) / 3)}
			if rng.IntN(8) < open {
				row.To = Any
			}
			if rng.IntN(8) < open {
				row.Output = "-"
			}
			if row.To != Any || row.Output != "-" {
				t.Rows = append(t.Rows, row)
			}
		}
	}
	return t
}

func stepOf(net *aig.Network, inputs, state string) (outputs, next string) {
	values := net.Eval(lists.Map([]byte(inputs+state), func(bit byte) uint64 { return uint64(bit - '0') }))
	sinks := string(lists.Map(net.Sinks(), func(l aig.Lit) byte { return '0' + byte((values[l.Node()]^l.Mask())&1) }))
	return sinks[:len(net.Outputs)], sinks[len(net.Outputs):]
}

func startOf(net *aig.Network) string {
	return string(lists.Map(net.Latches, func(l ports.Latch) byte { return '0' + byte(l.Init) }))
}

// obeys runs a table and a circuit side by side through all that the table provides for.
func obeys(t *Table, circuit ports.Circuit) bool {
	type pair struct {
		state State
		code  string
	}
	net := convert.ToAIG(circuit)
	seen := []pair{{t.Start, startOf(net)}}
	for i := 0; i < len(seen); i++ {
		for _, inputs := range allInputs {
			inputs = inputs[:len(t.Inputs)]
			outputs, next := stepOf(net, inputs, seen[i].code)
			for _, row := range t.Rows {
				if row.From != seen[i].state || !overlap(row.Input, inputs) {
					continue
				}
				if !overlap(row.Output, outputs) {
					return false
				}
				if after := (pair{row.To, next}); row.To != Any && !slices.Contains(seen, after) {
					seen = append(seen, after)
				}
			}
		}
	}
	return true
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestEveryCircuitObeysItsTable(t *testing.T) {
	merged := 0
	for seed := range uint64(100) {
		table := randomTable(seed, int(seed%5))
		small, reduction, err := table.Minimize(t.Context())
		if _, _, conflicts := small.Conflict(); err != nil || conflicts || reduction.Least != len(small.States) {
			t.Fatalf("seed %d: %+v, %+v, %v", seed, small, reduction, err)
		}
		members := slices.Concat(reduction.Classes...)
		merged += len(members) - len(small.States)
		hot, _ := table.OneHot()
		versions := []*Table{table, small, hot}
		if seed%50 < 2 {
			var opt AssignOptions
			if seed%2 == 1 {
				opt.Walk = must(small.Walk(t.Context(), convert.ToAIG(table.Specification()), nil))
			}
			versions = append(versions, must(small.Assign(t.Context(), opt)))
		}
		for i, version := range versions {
			if !obeys(table, must(version.Network(t.Context()))) || !obeys(table, version.Specification()) {
				t.Errorf("seed %d: version %d breaks the table", seed, i)
			}
		}
	}
	if merged < 40 {
		t.Errorf("only %d states were merged", merged)
	}
}

func TestAProverHoldsCircuitsToJustWhatTheTableAsks(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(60) {
		table, rng := randomTable(seed, 2), random.New(seed)
		other := *table
		other.Rows = lists.Filter(table.Rows, func(Row) bool { return rng.IntN(6) > 0 })
		circuit := must(other.Network(t.Context()))
		proof := must(verify.SequentiallyEquivalent(t.Context(), table.Specification(), circuit, verify.Options{}))
		want := obeys(table, circuit)
		if verdicts[want]++; proof.Verdict != map[bool]verify.Verdict{true: verify.Proved, false: verify.Refuted}[want] {
			t.Errorf("seed %d: %+v, where it obeys is %t", seed, proof, want)
		}
	}
	if min(verdicts[true], verdicts[false]) < 10 {
		t.Errorf("the verdicts are too alike: %v", verdicts)
	}
}

func TestAStateMayServeInTwoClasses(t *testing.T) {
	table := &Table{Inputs: []string{"x"}, Outputs: []string{"z"}, States: []string{"a", "b", "c"}, Rows: []Row{
		{"0", 0, 2, "0"}, {"1", 0, 1, "0"}, {"0", 1, 1, "-"}, {"1", 1, 2, "0"}, {"0", 2, 0, "1"}, {"1", 2, 1, "0"},
	}}
	small, reduction, err := table.Minimize(t.Context())
	if got := fmt.Sprint(reduction); err != nil || !obeys(table, must(small.Network(t.Context()))) || got != "{[[0 1] [1 2]] 2}" {
		t.Errorf("%s, %v", got, err)
	}
}

func TestADetectorNeedsAStateForEachPrefix(t *testing.T) {
	table := must(Extract(t.Context(), generate.Detector(8)))
	if small, _, err := table.Minimize(t.Context()); err != nil || len(table.States) != 128 || len(small.States) != 8 {
		t.Errorf("%d states become %+v, %v", len(table.States), small, err)
	}
}

func TestExtractionReachAndUnrollingAgreeWithSimulation(t *testing.T) {
	const frames = 4
	for seed := range uint64(40) {
		net := testkit.RandomAIG(seed, testkit.Shape{Inputs: 2, Outputs: 2, Latches: 6, Gates: 30})
		boundary, rng := net.Clone(), random.New(seed)
		for i, latch := range boundary.Latches {
			boundary.Latches[i] = ports.Latch{Name: latch.Name, Init: ports.Init(rng.IntN(2))}
		}
		net = net.WithBoundary(boundary)

		states, counts, asserted := []string{startOf(net)}, []int(nil), -1
		for done := 0; done < len(states); {
			counts = append(counts, len(states))
			for _, state := range states[done:] {
				for _, inputs := range allInputs {
					outputs, next := stepOf(net, inputs, state)
					if outputs != "00" && asserted < 0 {
						asserted = len(counts) - 1
					}
					if !slices.Contains(states, next) {
						states = append(states, next)
					}
				}
				done++
			}
		}
		r := must(Reach(t.Context(), net, ReachOptions{}))
		if !r.IsComplete || fmt.Sprint(r.Counts) != fmt.Sprint(counts) || r.Asserted == "" != (asserted < 0) || r.Frame != max(asserted, 0) {
			t.Errorf("seed %d: %+v, but %v and frame %d", seed, r, counts, asserted)
		}
		if table := must(Extract(t.Context(), net)); len(table.States) != len(states) || table.IsOpen() || !obeys(table, net) {
			t.Errorf("seed %d: the table is wrong", seed)
		}

		inputs, want, state := "", "", startOf(net)
		for range frames {
			in, out := allInputs[rng.IntN(4)], ""
			out, state = stepOf(net, in, state)
			inputs, want = inputs+in, want+out
		}
		fromStart, _ := stepOf(must(Unroll(net, frames, true)), inputs, "")
		if got, next := stepOf(must(Unroll(net, frames, false)), inputs, startOf(net)); got != want || next != state || fromStart != want {
			t.Errorf("seed %d: unrolled, it gives %s and %s, not %s", seed, got, fromStart, want)
		}
	}
}

func TestReachCountsPastAnyList(t *testing.T) {
	r := must(Reach(t.Context(), generate.Detector(71), ReachOptions{}))
	if last := r.Counts[len(r.Counts)-1]; !r.IsComplete || last.String() != "1180591620717411303424" || r.Frame != 70 {
		t.Errorf("%+v", r)
	}
	if r := must(Reach(t.Context(), generate.Pipeline(8), ReachOptions{Nodes: 500})); r.IsComplete || !r.IsTooLarge {
		t.Errorf("%+v", r)
	}
	if _, err := Reach(t.Context(), generate.Detector(mostReachedLatches+2), ReachOptions{}); err == nil {
		t.Error("too many latches were taken")
	}
}

func TestACounterGetsAGrayCodeForPower(t *testing.T) {
	net := generate.Counter(3)
	table := must(Extract(t.Context(), net.WithSinks(ports.Boundary{Inputs: net.Inputs, Latches: net.Latches}, net.Sinks()[3:])))
	walk := must(table.Walk(t.Context(), net, nil))
	if toggles := walk.Toggles(must(table.Assign(t.Context(), AssignOptions{Walk: walk})).Codes); toggles > 0.75*walk.Toggles(table.Codes) {
		t.Errorf("%g bits toggle, where %g did", toggles, walk.Toggles(table.Codes))
	}
}
