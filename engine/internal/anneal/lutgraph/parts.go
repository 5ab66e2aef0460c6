package lutgraph

import (
	"math"
	"slices"

	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/internal/lists"
)

// MostTables is the largest part. The paths through more could be too many to count.
const MostTables = 850

// softness is that of depth, in levels.
var softness = anneal.Schedule{Hot: 0.35, Cold: 0.15}

// Part is a run of the tables of a circuit, with what it has to know of the rest.
type Part struct {
	Circuit
	Weights             anneal.Weights
	AreaRoom, PowerRoom float64

	Samples [][]uint64       // by source: the values before an edge, and then after; nil if power does not matter
	Clocks  []clocking.Clock // by source; nil if there is only one

	Timed          bool
	Arrivals       []int32 // by source
	Dues, Tails    []int32 // by sink: its last level, and the levels that follow it outside
	DepthElsewhere int32
	Softness       float64

	inputs, outputs []ID // in the whole
}

// Plan is a circuit cut into runs of tables in depth-first order. No path leaves such
// a run and comes back, so each can change with no regard to the others.
type Plan struct {
	Parts []*Part
	whole *Circuit
}

// Split cuts a circuit into the parts of a round, and shares out its room. Clocks is by source, and may be nil.
func Split(c *Circuit, r *anneal.Round, clocks []clocking.Clock) *Plan {
	c = c.reordered(r.Random.IntN(max(1, len(c.Sinks))))
	parts := min(len(c.Tables), max(r.Parts, (len(c.Tables)+MostTables-1)/MostTables))
	p := &Plan{whole: c}
	partOf := slices.Repeat([]int32{-1}, c.Len())
	for i := range c.Tables {
		partOf[c.Sources+i] = int32(i * parts / len(c.Tables))
	}
	crosses := p.crossings(partOf)
	local := make([]ID, c.Len())
	for first := c.Sources; first < c.Len(); {
		end := first + 1
		for end < c.Len() && partOf[end] == partOf[first] {
			end++
		}
		part, share := p.cut(ID(first), ID(end), crosses, local), float64(end-first)/float64(len(c.Tables))
		part.Weights, part.AreaRoom, part.PowerRoom = r.Weights, share*r.AreaRoom, share*r.PowerRoom
		part.Timed, part.Softness = r.Timed, softness.At(r.Done)
		p.Parts, first = append(p.Parts, part), end
	}
	if r.Timed {
		p.shareSlack(partOf, int32(min(r.Deadline, math.MaxInt32)))
	}
	if r.Samples.Words > 0 {
		p.shareSamples(r)
	}
	if clocks != nil {
		p.shareClocks(clocks)
	}
	return p
}

// crossings marks the nodes that are sinks, or that another part reads.
func (p *Plan) crossings(partOf []int32) []bool {
	c := p.whole
	crosses := make([]bool, c.Len())
	for i := range c.Tables {
		for _, in := range c.Tables[i].Inputs() {
			crosses[in] = crosses[in] || partOf[in] != partOf[c.Sources+i]
		}
	}
	for _, sink := range c.Sinks {
		crosses[sink] = true
	}
	return crosses
}

func (p *Plan) cut(first, end ID, crosses []bool, local []ID) *Part {
	part := &Part{}
	for id := first; id < end; id++ {
		part.inputs = append(part.inputs, lists.Filter(p.whole.table(id).Inputs(), func(in ID) bool { return in < first })...)
	}
	slices.Sort(part.inputs)
	part.inputs = slices.Compact(part.inputs)
	part.Sources = len(part.inputs)
	for i, in := range part.inputs {
		local[in] = ID(i)
	}
	for id := first; id < end; id++ {
		t := *p.whole.table(id)
		for pin, in := range t.Inputs() {
			t.In[pin] = local[in]
		}
		local[id], part.Tables = ID(part.Len()), append(part.Tables, t)
		if crosses[id] {
			part.outputs, part.Sinks = append(part.outputs, id), append(part.Sinks, local[id])
		}
	}
	return part
}

// shareSlack gives each signal between parts a level at which it is due, and from which its readers
// count. Later parts get later shares of the slack, so that the circuit as it is meets them all.
func (p *Plan) shareSlack(partOf []int32, deadline int32) {
	c := p.whole
	level, height, tail := make([]int32, c.Len()), make([]int32, c.Len()), make([]int32, c.Len())
	depth := int32(0)
	for i := range c.Tables {
		for _, in := range c.Tables[i].Inputs() {
			level[c.Sources+i] = max(level[c.Sources+i], level[in]+1)
		}
		depth = max(depth, level[c.Sources+i])
	}
	for id := ID(c.Len() - 1); int(id) >= c.Sources; id-- {
		for _, in := range c.table(id).Inputs() {
			height[in] = max(height[in], height[id]+1)
			if partOf[in] != partOf[id] {
				tail[in] = max(tail[in], height[id]+1)
			}
		}
	}
	due := func(id ID) int32 {
		slack := int64(max(deadline, depth) - level[id] - height[id])
		return level[id] + int32(slack*int64(partOf[id]+1)/int64(len(p.Parts)))
	}
	for _, part := range p.Parts {
		part.Arrivals, part.Dues, part.Tails = lists.Map(part.inputs, due), lists.Map(part.outputs, due), lists.Pick(tail, part.outputs)
		if len(p.Parts) > 1 {
			part.DepthElsewhere = depth
		}
	}
}

func (p *Plan) shareSamples(r *anneal.Round) {
	c := p.whole
	words := (r.Samples.Words + block.Words - 1) / block.Words * block.Words
	rows := make([][]uint64, c.Len())
	for id := range rows {
		rows[id] = make([]uint64, 2*words)
	}
	for source := range c.Sources {
		for word := range words {
			at := word % r.Samples.Words
			rows[source][word], rows[source][words+word] = r.Samples.Before[source][at], r.Samples.After[source][at]
		}
	}
	var pins block.Pins
	var isop truth.ISOP
	for i := range c.Tables {
		kernel := block.CompileWord(&isop, c.Tables[i].Function)
		for word := 0; word < 2*words; word += block.Words {
			for pin, in := range c.Tables[i].Inputs() {
				pins[pin] = (*block.Block)(rows[in][word:])
			}
			kernel.Eval((*block.Block)(rows[c.Sources+i][word:]), &pins)
		}
	}
	for _, part := range p.Parts {
		part.Samples = lists.Pick(rows, part.inputs)
	}
}

func (p *Plan) shareClocks(ofSources []clocking.Clock) {
	clocks := slices.Clone(ofSources)
	for i := range p.whole.Tables {
		clock := clocking.NoClock
		for _, in := range p.whole.Tables[i].Inputs() {
			clock = clock.With(clocks[in])
		}
		clocks = append(clocks, clock)
	}
	for _, part := range p.Parts {
		part.Clocks = lists.Pick(clocks, part.inputs)
	}
}

// Join returns the whole, given what has become of each part.
func (p *Plan) Join(results []*Circuit) *Circuit {
	joined, moved := &Circuit{Sources: p.whole.Sources}, lists.UpTo(ID(p.whole.Len()))
	for i, part := range p.Parts {
		local := lists.Pick(moved, part.inputs)
		for _, t := range results[i].Tables {
			local = append(local, joined.add(t, local))
		}
		for k, output := range part.outputs {
			moved[output] = local[results[i].Sinks[k]]
		}
	}
	joined.Sinks = lists.Pick(moved, p.whole.Sinks)
	return joined
}
