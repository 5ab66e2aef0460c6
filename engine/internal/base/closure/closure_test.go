package closure

import (
	"slices"
	"testing"

	"aigsh/engine/internal/base/random"
)

func TestItFindsWhatTryingAllSetsDoes(t *testing.T) {
	const items = 8
	for seed := range uint64(200) {
		rng, p := random.New(seed), New()
		var weights [items]int64
		for i := range weights {
			weights[i] = int64(rng.IntN(11) - 5)
			p.Add(weights[i])
		}
		needs := make([][2]int, rng.IntN(12))
		for i := range needs {
			needs[i] = [2]int{rng.IntN(items), rng.IntN(items)}
			p.Need(firstItem+Item(needs[i][0]), firstItem+Item(needs[i][1]))
		}
		best, heaviest := 0, int64(0)
		for set := range 1 << items {
			weight := int64(0)
			for i, w := range weights {
				weight += w * int64(set>>i&1)
			}
			if weight > heaviest && !slices.ContainsFunc(needs, func(n [2]int) bool { return set>>n[0]&1 > set>>n[1]&1 }) {
				best, heaviest = set, weight
			}
		}
		chosen := p.Solve(t.Context())
		for i := range items {
			if chosen(firstItem+Item(i)) != (best>>i&1 != 0) {
				t.Fatalf("seed %d: item %d, where the best set is %08b", seed, i, best)
			}
		}
	}
}
