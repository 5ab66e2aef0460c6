package estimate_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"aigsh/engine/activity"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/mapping"
	"aigsh/engine/ports"
)

// played returns a trace with a string of bits for each cycle, and a gap for each empty one.
func played(circuit ports.Circuit, vectors ...string) *activity.Stimulus {
	recorder := activity.NewRecorder(circuit.Ports().Inputs)
	for _, vector := range vectors {
		for i, bit := range vector {
			recorder.Set(i, bit == '1')
		}
		if vector == "" {
			recorder.Skip()
		} else {
			recorder.EndCycle()
		}
	}
	return new(activity.Profile).WithTrace(recorder.Finish()).Bind(circuit)
}

func TestOverTimeCountsEachCycleOfATrace(t *testing.T) {
	net := generate.And(2)
	stim := played(net, "00", "10", "11", "00", "", "11", "11", "01")
	h, err := estimate.OverTime(t.Context(), net, stim, estimate.Conditions{}, estimate.Options{})
	if err != nil {
		t.Fatal(err)
	}
	type cycles = []estimate.CyclePower
	for _, c := range []struct {
		what      string
		got, want cycles
	}{
		{"cycles", h.Cycles, cycles{{1, 1}, {2, 2}, {3, 3}, {5, 0}, {6, 2}}},
		{"windows", h.Windows(2), cycles{{1, 1.5}, {2, 2.5}, {5, 1}}},
		{"peaks", h.Peaks(1, 3), cycles{{3, 3}, {2, 2}, {6, 2}}},
		{"peaks of windows", h.Peaks(2, 5), cycles{{2, 2.5}, {5, 1}}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("the %s are %v, want %v", c.what, c.got, c.want)
		}
	}
	if h.Mean != 1.6 || h.Worst.Power != 3 {
		t.Errorf("the mean is %g and the worst %g, want 1.6 and 3", h.Mean, h.Worst.Power)
	}
	_, err = estimate.OverTime(t.Context(), net, played(net, "11"), estimate.Conditions{}, estimate.Options{})
	if !errors.Is(err, estimate.ErrNoCycles) {
		t.Errorf("one cycle gives the error %v", err)
	}
}

// The worst cycle's report and the usual figure both come from the simulation that adds samples up.
func TestOverTimeAgreesWithTheSums(t *testing.T) {
	circuits := []ports.Circuit{generate.Multiplier(4), generate.Accumulator(6)}
	for seed := range uint64(4) {
		circuits = append(circuits, testkit.RandomClocked(seed, 8))
	}
	for i, circuit := range circuits {
		n, _, err := mapping.Run(t.Context(), convert.ToAIG(circuit), mapping.Options{})
		if err != nil {
			t.Fatal(err)
		}
		means := []float64{estimate.AIGPower(convert.ToAIG(circuit), nil), estimate.Netlist(n, nil, estimate.Conditions{}).Power}
		for j, form := range []ports.Circuit{circuit, n} {
			h, err := estimate.OverTime(t.Context(), form, nil, estimate.Conditions{}, estimate.Options{Samples: 3000})
			if err != nil {
				t.Fatal(err)
			}
			if peak := h.Peaks(1, 1)[0].Power; math.Abs(peak-h.Worst.Power) > 1e-9*peak {
				t.Errorf("circuit %d as %T: the peak is %g, and its report has %g", i, form, peak, h.Worst.Power)
			}
			if math.Abs(h.Mean-means[j]) > 0.03*means[j] {
				t.Errorf("circuit %d as %T: the mean is %g, and the usual figure %g", i, form, h.Mean, means[j])
			}
		}
	}
}
