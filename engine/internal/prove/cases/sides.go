package cases

import (
	"cmp"

	"aigsh/engine/aig"
)

// sidesOf tells the two circuits of a miter apart, from pairs of nodes that should be equal. It returns, by node,
// 1 or -1 for the ANDs that only one of them has. Those mostly lie behind one node of a pair, and not behind both.
func sidesOf(net *aig.Network, pairs [][2]aig.ID) []int {
	const mostPairs, leastOwn = 256, 4 * leastTwins
	sides, shared := make([]int, net.Len()), make([]int, net.Len())
	for i := 0; i < len(pairs); i += 1 + len(pairs)/mostPairs {
		first, second := net.Cone(pairs[i][0].Lit()), net.Cone(pairs[i][1].Lit())
		lean := func(id aig.ID) int { return count(first[id]) - count(second[id]) }
		var byLean [3]int
		agreement := 0
		for id := range net.Ands() {
			byLean[1+lean(id)]++
			agreement += lean(id) * sides[id]
		}
		if min(byLean[0], byLean[2]) < leastOwn {
			continue // both are of one circuit
		}
		way := cmp.Or(cmp.Compare(agreement, 0), 1)
		for id := range net.Ands() {
			sides[id] += way * lean(id)
			shared[id] += count(first[id] && second[id])
		}
	}
	for id, side := range sides {
		sides[id] = count(side > shared[id]) - count(-side > shared[id])
	}
	return sides
}

func count(is bool) int {
	if is {
		return 1
	}
	return 0
}
