package cellgraph

import (
	"math"
	"testing"
)

func TestRoughShareIsNearTheTrueOne(t *testing.T) {
	g := Graph{perSoftness: 20, totals: Totals{SoftDelayNS: 2}}
	for lengthNS := 0.0; lengthNS < 3; lengthNS += 0.001 {
		if got, want := g.RoughShare(lengthNS), math.Exp(20*(lengthNS-2)); math.Abs(got/want-1) > 0.032 {
			t.Fatalf("paths of %v ns count %v, not about %v", lengthNS, got, want)
		}
	}
	if none, all := g.RoughShare(2*never), g.RoughShare(-never); !(none >= 0 && none < 1e-80) || !(all > 1e80 && all < 1e100) {
		t.Errorf("the extremes are %v and %v", none, all)
	}
}
