package lut

import (
	"math"

	"aigsh/engine/mapping/internal/cuts"
)

// A kind is what a cut is made into, and so decides its depth and its area.
type kind interface {
	measure(c *cuts.Cut, nodes []node) (depth int32, area float32)
	// bound is at most what measure will return, and needs only the leaves.
	bound(c *cuts.Cut, nodes []node) (depth int32, area float32)
	// pinDelays returns the depth from each leaf to the root.
	pinDelays(c *cuts.Cut, nodes []node) [cuts.MaxSize]int32
	// level returns the depth that one level of logic adds.
	level() float32
	// depthOf converts a delay in the units of Options.
	depthOf(delay float64) float64
}

// tables are look-up tables, described by their number of inputs.
type tables struct {
	areas    [cuts.MaxSize + 1]float32
	delays   [cuts.MaxSize + 1]int32
	widest   int32   // the delay of the widest
	perDelay float64 // depths are whole numbers, so that they compare exactly
}

func newTables(opt Options) *tables {
	const resolution = 256 // steps in the longest delay of a table
	t := &tables{perDelay: 1}
	longest := 0.0
	for _, size := range opt.Sizes {
		longest = max(longest, size.Delay)
	}
	if longest > 0 {
		t.perDelay = resolution / longest
	}
	for inputs := range opt.Inputs + 1 {
		size := Size{Area: 1, Delay: 1}
		if opt.Sizes != nil {
			size = opt.Sizes[max(inputs, 1)-1]
		}
		t.areas[inputs], t.delays[inputs] = float32(size.Area), int32(math.Round(size.Delay*t.perDelay))
	}
	t.widest = max(t.delays[opt.Inputs], 1)
	return t
}

func (t *tables) measure(c *cuts.Cut, nodes []node) (depth int32, area float32) {
	leaves := c.Leaves()
	for _, leaf := range leaves {
		depth = max(depth, nodes[leaf].depth)
	}
	return depth + t.delays[len(leaves)], t.areas[len(leaves)]
}

func (t *tables) bound(c *cuts.Cut, nodes []node) (int32, float32) { return t.measure(c, nodes) }

func (t *tables) pinDelays(c *cuts.Cut, _ []node) (delays [cuts.MaxSize]int32) {
	for i := range delays {
		delays[i] = t.delays[len(c.Leaves())]
	}
	return delays
}

func (t *tables) level() float32                { return float32(t.widest) }
func (t *tables) depthOf(delay float64) float64 { return delay * t.perDelay }
