package rules

import (
	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/internal/anneal/priced"
	"aigsh/internal/lists"
)

// Measure is the figure of power by which rules are weighed.
type Measure uint8

// The measures.
const (
	// Sampled is toggles times fanouts over all nodes, counted on samples.
	Sampled Measure = iota
	// Propagated is SP(f) of equation 5.5: 2p(1-p) times fanouts over the ANDs
	// alone, where p is found as if the fanins of each were independent. Rp4
	// makes paths reconverge, so it is credited with savings that are not there.
	Propagated
)

// String returns the word by which a user picks the measure.
func (m Measure) String() string { return [...]string{"samples", "thesis"}[m] }

// Inputs are what a Measure knows of the sources.
type Inputs struct {
	samples       [][]uint64
	probabilities []float64
}

// Inputs looks at a stimulus, which may be nil. Sampled draws enough pairs of vectors
// to tell small gains from noise, as far as the memory for a network of this size allows.
func (m Measure) Inputs(net *aig.Network, stim *activity.Stimulus, seed uint64) Inputs {
	const mostWords, leastWords, nodeWords = 512, 8, 1 << 21
	stim = stim.OrDefault(net)
	if m == Propagated {
		return Inputs{probabilities: lists.Map(stim.Signals(), func(s activity.Signal) float64 { return s.Probability })}
	}
	return Inputs{samples: priced.Rows(stim.Sample(min(mostWords, max(leastWords, nodeWords/net.Len())), seed))}
}

// Power measures a network with these inputs.
func (in Inputs) Power(net *aig.Network) float64 { return OpenUntimed(net, in).Graph.Power() }
