package cellsearch

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"aigsh/engine/internal/anneal/cellgraph"
	"aigsh/engine/internal/testkit"
)

// checkMirrors holds all that a scout reads to the mover's own.
func (s *scout) checkMirrors(m *mover) error {
	if !slices.Equal(slices.Sorted(slices.Values(s.graph.Gates())), slices.Sorted(slices.Values(m.graph.Gates()))) {
		return fmt.Errorf("the mirror has the gates %v, not %v", s.graph.Gates(), m.graph.Gates())
	}
	for node := range id(len(m.graph.Nodes)) {
		got, want := &s.graph.Nodes[node], &m.graph.Nodes[node]
		if m.graph.IsSink(node) || m.graph.IsGate(node) && want.Model == nil {
			continue
		}
		if got.Gate != want.Gate || got.Level != want.Level || got.Figures != want.Figures || got.Downstream != want.Downstream ||
			!slices.Equal(slices.Sorted(slices.Values(got.Readers)), slices.Sorted(slices.Values(want.Readers))) ||
			*s.graph.Values(node) != *m.graph.Values(node) || s.signatures.rows[node] != m.signatures.rows[node] {
			return fmt.Errorf("the mirror has node %d as %+v, not %+v", node, *got, *want)
		}
	}
	return s.signatures.check()
}

// The tips here are far older than in a search, so that many no longer hold.
func TestOldTipsKeepTheFunctionAndTheMirrorKeepsUp(t *testing.T) {
	var m mover
	var s scout
	taken, outdated := 0, 0
	for seed := range uint64(20) {
		tr := newTrial(t, seed)
		if len(tr.parts) > 1 {
			continue
		}
		tr.load(&m, &tr.parts[0])
		s.follow(&m)
		var tips []proposal
		var told news
		for range 12 {
			for range 100 {
				s.RandomStep()
				m.RandomStep()
			}
			s.Tell(&tips)
			for i := range tips {
				if !m.stillHolds(&tips[i]) {
					outdated++
				}
			}
			taken += m.Hear(&tips)
			m.Tell(&told)
			s.Hear(&told)
			if err := cmp.Or(m.graph.Check(), m.signatures.check(), s.checkMirrors(&m)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
		joined, err := tr.plan.Join([]cellgraph.Result{m.graph.Result()})
		if err != nil {
			t.Fatal(err)
		}
		testkit.AssertEquivalent(t, tr.netlist, joined)
	}
	if taken < 100 || outdated < 100 {
		t.Errorf("only %d tips were taken, and %d outdated", taken, outdated)
	}
}

func TestASupportIsTriedAgainOnlyIfSomethingHasChanged(t *testing.T) {
	var m memory
	m.start(10)
	s := &support{root: 7, leaves: []id{3, 4}, on: 8, off: 7}
	for _, step := range []struct {
		after     string
		change    func()
		allowance float64
		want      bool
	}{
		{"nothing", func() {}, 0.2, true},
		{"a try", func() {}, 0.25, false},
		{"a swap of leaves", func() { slices.Reverse(s.leaves) }, 0.2, false},
		{"a try with less allowance", func() {}, 0.5, true},
		{"an edit elsewhere", func() { m.forget([]id{5}) }, 0.2, false},
		{"an edit of the root", func() { m.forget([]id{7}) }, 0.2, true},
		{"an edit of a leaf", func() { m.forget([]id{4}) }, 0.2, true},
		{"a new don't-care", func() { s.off = 3 }, 0.2, true},
	} {
		if step.change(); m.admits(s, 1, step.allowance, 1) != step.want {
			t.Errorf("after %s, admitting the support is not %v", step.after, step.want)
		}
	}
}
