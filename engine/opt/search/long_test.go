package search_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/opt/search"
	"aigsh/engine/ports"
)

func TestATimedSearchHandsOverEverBetterCircuits(t *testing.T) {
	net := generate.ROM(5, 4, 1)
	last := net.NumAnds() + 1
	opt := search.Options{Goal: estimate.Area, Duration: 300 * time.Millisecond, Checkpoint: func(best ports.Circuit) {
		testkit.AssertEquivalent(t, net, best)
		if ands := best.(*aig.Network).NumAnds(); ands > last {
			t.Errorf("%d ANDs after %d", ands, last)
		} else {
			last = ands
		}
	}}
	got, _, err := search.AIG(t.Context(), net, opt)
	if testkit.AssertEquivalent(t, net, got); err != nil || got.NumAnds() > last || last > net.NumAnds() {
		t.Errorf("%d ANDs became %d after a checkpoint of %d, with the error %v", net.NumAnds(), got.NumAnds(), last, err)
	}
}

func TestATimedSearchCanBeStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	net := generate.ROM(5, 4, 1)
	got, _, err := search.AIG(ctx, net, search.Options{Duration: 24 * time.Hour, Checkpoint: func(ports.Circuit) { cancel() }})
	if testkit.AssertEquivalent(t, net, got); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}
