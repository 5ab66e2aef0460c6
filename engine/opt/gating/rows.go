package gating

import (
	"slices"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/base/vector"
)

// A row holds a signal in sampled cycles, which price conditions, and then in
// arbitrary states, which rule most wrong ones out before SAT is asked.
const (
	sampledWords, arbitraryWords = 64, 32
	rowWords                     = sampledWords + arbitraryWords
	sampleSeed                   = 1
)

type row [rowWords]uint64

// cycles is a set of the sampled cycles.
type cycles [sampledWords]uint64

func (c *cycles) share() float64 { return float64(float64(vector.Ones(c[:])) / (64 * sampledWords)) }

// pairs holds a signal in the sampled cycles, and then in the cycle after each.
type pairs [2 * sampledWords]uint64

func (p *pairs) now() *cycles { return (*cycles)(p[:sampledWords]) }

func (p *pairs) toggles() float64 { return vector.ToggleRate(p[:]) }

func (r *row) sampled() *cycles { return (*cycles)(r[:sampledWords]) }

func (r *row) probability() float64 { return r.sampled().share() }

// table has the rows of the nodes that have been asked for. Each such node has a slot,
// and the sources are in the slots of their IDs.
type table struct {
	logic   *aig.Builder
	sources int
	slots   []aig.ID // by node; 0 if it has none

	// These go by slot.
	rows   []*row
	later  []*cycles // a cycle after the sampled ones; nil until it is asked for
	nodes  []aig.ID
	fanins [][2]aig.Lit // of slots
	// latest is the word into which counter-examples go. It lies apart, so that one
	// sweep through memory renews it, and is copied into a row as that is read.
	latest []uint64

	word, learned int
}

func newTable(logic *aig.Builder, stimulus *activity.Stimulus) table {
	t := table{logic: logic, word: sampledWords}
	t.add(0, new(row), [2]aig.Lit{})
	t.later[0] = new(cycles)
	rng, samples := random.New(sampleSeed), stimulus.SharedSample(sampledWords, sampleSeed)
	for i, sampled := range samples.Before {
		values := new(row)
		for word := copy(values[:], sampled); word < rowWords; word++ {
			values[word] = rng.Uint64()
		}
		t.add(logic.Source(i).Node(), values, [2]aig.Lit{})
		t.later[1+i] = (*cycles)(samples.After[i])
	}
	t.sources = len(t.rows)
	return t
}

func (t *table) add(id aig.ID, values *row, fanins [2]aig.Lit) {
	t.slots = append(t.slots, make([]aig.ID, t.logic.Len()-len(t.slots))...)
	t.slots[id] = aig.ID(len(t.rows))
	t.rows, t.latest = append(t.rows, values), append(t.latest, values[t.word])
	t.nodes, t.fanins, t.later = append(t.nodes, id), append(t.fanins, fanins), append(t.later, nil)
}

// dropAnds keeps only the rows of the sources.
func (t *table) dropAnds() {
	for _, id := range t.nodes[t.sources:] {
		t.slots[id] = 0
	}
	clear(t.rows[t.sources:])
	t.later = slices.Delete(t.later, t.sources, len(t.later))
	t.rows, t.nodes, t.fanins, t.latest = t.rows[:t.sources], t.nodes[:t.sources], t.fanins[:t.sources], t.latest[:t.sources]
}

// row returns the values of a literal's node, which hold until the next counter-example.
func (t *table) row(l aig.Lit) *row {
	id := l.Node()
	if id != 0 && (int(id) >= len(t.slots) || t.slots[id] == 0) {
		x, y := t.logic.Fanins(id)
		values := new(row)
		vector.And(values[:], t.row(x)[:], t.row(y)[:], x.Mask(), y.Mask())
		t.add(id, values, [2]aig.Lit{t.slotOf(x), t.slotOf(y)})
	}
	slot := t.slots[id]
	t.rows[slot][t.word] = t.latest[slot]
	return t.rows[slot]
}

func (t *table) slotOf(l aig.Lit) aig.Lit { return t.slots[l.Node()].Lit().NotIf(l.Inverted()) }

func (t *table) values(l aig.Lit) (values row) {
	vector.And(values[:], t.row(l)[:], t.row(l)[:], l.Mask(), l.Mask())
	return values
}

func (t *table) laterIn(slot aig.ID) *cycles {
	if t.later[slot] == nil {
		x, y := t.fanins[slot][0], t.fanins[slot][1]
		t.later[slot] = new(cycles)
		vector.And(t.later[slot][:], t.laterIn(x.Node())[:], t.laterIn(y.Node())[:], x.Mask(), y.Mask())
	}
	return t.later[slot]
}

func (t *table) pairsOf(l aig.Lit) (values pairs) {
	copy(values[:], t.row(l).sampled()[:])
	copy(values[sampledWords:], t.laterIn(t.slots[l.Node()])[:])
	vector.And(values[:], values[:], values[:], l.Mask(), l.Mask())
	return values
}

// toggles returns the share of cycles after which a signal changes.
func (t *table) toggles(l aig.Lit) float64 {
	now := t.row(l).sampled()
	return float64(float64(vector.Differences(now[:], t.laterIn(t.slots[l.Node()])[:])) / (64 * sampledWords))
}

// within returns the part of a set in which l is 1.
func (t *table) within(set *row, l aig.Lit) (part row) {
	vector.And(part[:], set[:], t.row(l)[:], 0, l.Mask())
	return part
}

// meets reports whether l is 1 anywhere in a set.
func (t *table) meets(set *row, l aig.Lit) bool { return intersect(set, t.row(l), 0, l.Mask()) }

// together reports whether two literals are both 1 anywhere.
func (t *table) together(x, y aig.Lit) bool { return intersect(t.row(x), t.row(y), x.Mask(), y.Mask()) }

func intersect(a, b *row, maskA, maskB uint64) bool {
	for word := rowWords - 1; word >= 0; word-- {
		if (a[word]^maskA)&(b[word]^maskB) != 0 {
			return true
		}
	}
	return false
}

func (t *table) probability(l aig.Lit) float64 {
	if l.Inverted() {
		return 1 - t.row(l).probability()
	}
	return t.row(l).probability()
}

// confine gives a source, in the arbitrary states, the values of sampled ones. The ANDs must be dropped next.
func (t *table) confine(source aig.ID) {
	values := t.rows[source]
	copy(values[sampledWords:], values[:])
	t.latest[source] = values[t.word]
}

// learn writes a counter-example over several states, which differ in all that it leaves open.
func (t *table) learn(sources []aig.Lit) {
	const copies = 4
	if t.learned == 64/copies {
		t.turnWord()
	}
	lanes := uint64(1<<copies-1) << (t.learned * copies)
	t.learned++
	for _, source := range sources {
		values := &t.latest[source.Node()]
		*values = *values&^lanes | lanes&^source.Mask()
	}
	for slot := t.sources; slot < len(t.latest); slot++ {
		x, y := t.fanins[slot][0], t.fanins[slot][1]
		t.latest[slot] = (t.latest[x.Node()] ^ x.Mask()) & (t.latest[y.Node()] ^ y.Mask())
	}
}

// turnWord goes on to the next of the arbitrary words, which is the oldest.
func (t *table) turnWord() {
	next := sampledWords + (t.word+1-sampledWords)%arbitraryWords
	for slot, values := range t.rows {
		values[t.word], t.latest[slot] = t.latest[slot], values[next]
	}
	t.word, t.learned = next, 0
}
