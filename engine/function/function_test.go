package function

import (
	"fmt"
	"math/bits"
	"slices"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/cells"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/testkit"
	"aigsh/engine/logic"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
	"aigsh/internal/tabulate"
)

const inputs = 7

// circuits returns random circuits, and trees that read each input once, under primes too.
func circuits() (nets []*aig.Network) {
	for seed := range uint64(40) {
		nets = append(nets, testkit.RandomAIG(seed, testkit.Shape{Inputs: inputs, Outputs: 3, Gates: 5 + int(seed)}))
		rng, b := random.New(seed), aig.NewBuilder(inputs, 0)
		pool := b.Sources()
		take := func() aig.Lit {
			i := rng.Uint64() % uint64(len(pool))
			lit := pool[i].NotIf(rng.Uint64()&1 == 0)
			pool = slices.Delete(pool, int(i), int(i)+1)
			return lit
		}
		for len(pool) > 1 {
			var joined aig.Lit
			switch kind := rng.Uint64() % 4; {
			case kind == 0 && len(pool) > 2:
				joined = b.Mux(take(), take(), take())
			case kind == 1:
				joined = b.Xor(take(), take())
			default:
				joined = b.And(take(), take())
			}
			pool = append(pool, joined)
		}
		nets = append(nets, b.Finish(ports.Anonymous(inputs, 1), pool))
	}
	return nets
}

// columns counts the different functions that are left of a table once the variables of a set are fixed.
func columns[T ~[]E, E any](table T, set int) int {
	left := map[int][]E{}
	for row, value := range table {
		left[row&set] = append(left[row&set], value)
	}
	distinct := map[string]bool{}
	for _, column := range left {
		distinct[fmt.Sprint(column)] = true
	}
	return len(distinct)
}

func setOf(sources []logic.Signal) (set int) {
	for _, source := range sources {
		set |= 1 << source
	}
	return set
}

// boundSets adds the sets of sources that a tree can split off, and returns all that it reads.
func boundSets(b *Block, sets map[int]bool) int {
	if b.Kind == Source {
		sets[1<<b.Source] = true
		return 1 << b.Source
	}
	parts, union := lists.Map(b.Parts, func(part *Block) int { return boundSets(part, sets) }), 0
	for chosen := 1; chosen < 1<<len(parts); chosen++ {
		union = 0
		for i, part := range parts {
			union |= part * (chosen >> i & 1)
		}
		sets[union] = sets[union] || b.Kind != Prime
	}
	sets[union] = true
	return union
}

func TestEveryPropertyAgreesWithTheTruthTable(t *testing.T) {
	for i, net := range circuits() {
		tables := tabulate.Sinks(net)
		err := Each(t.Context(), net, func(sink int, f *Function) error {
			table, support := tables[sink], f.Support()
			senses, _ := f.Senses(t.Context())
			for v := range logic.Signal(inputs) {
				var rises, falls bool
				for row := range table {
					low, high := table[row&^(1<<v)], table[row|1<<v]
					rises, falls = rises || low < high, falls || low > high
				}
				at := slices.Index(support, v)
				if (at >= 0) != (rises || falls) || at >= 0 && (rises != (senses[at] != cells.Negative) || falls != (senses[at] != cells.Positive)) {
					return fmt.Errorf("input %d: support %v, senses %v", v, support, senses)
				}
			}
			groups, split := lists.Map(f.Symmetries(), setOf), map[int]bool{}
			tree, err := f.Decompose(t.Context())
			if err != nil {
				return err
			}
			boundSets(tree, split)
			for set := 1; set < 1<<inputs; set++ {
				if set&^setOf(support) != 0 {
					continue
				}
				if split[set] != (columns(table, set) == 2) {
					return fmt.Errorf("the tree is wrong about splitting off %b", set)
				}
				exchanges := bits.OnesCount(uint(set)) == 2
				for row := range table {
					exchanges = exchanges && (row&set == 0 || row&set == set || table[row] == table[row^set])
				}
				if bits.OnesCount(uint(set)) == 2 && exchanges != slices.ContainsFunc(groups, func(group int) bool { return set&^group == 0 }) {
					return fmt.Errorf("the groups %b are wrong about %b", groups, set)
				}
			}
			return nil
		})
		if err != nil {
			t.Fatalf("circuit %d: %v", i, err)
		}
	}
}

func TestBlocksAndMultiplexersKeepTheFunction(t *testing.T) {
	wide := testkit.RandomAIG(1, testkit.Shape{Inputs: 11, Outputs: 4, Latches: 3, Gates: 200})
	for _, net := range append(circuits(), wide) {
		blocks, err := Decompose(t.Context(), net)
		if err != nil {
			t.Fatal(err)
		}
		testkit.AssertEquivalent(t, net, blocks)
		d, _ := NewDiagram(t.Context(), net, lists.UpTo(net.NumSources()))
		size := d.Graph(false).Size()
		steps, _ := d.Sift(t.Context())
		for _, step := range steps {
			if step.Size > size {
				t.Fatalf("a step grows the diagram from %d to %d nodes", size, step.Size)
			}
			size = step.Size
		}
		if afresh, _ := NewDiagram(t.Context(), net, d.Order()); afresh.Graph(false).Size() != size {
			t.Fatalf("sifting reports %d nodes, and its order gives %d", size, afresh.Graph(false).Size())
		}
		testkit.AssertEquivalent(t, net, d.Multiplexers())
	}
}

// Bryant gives 2n and 2^(n+1) - 2 nodes, the constants aside, for a sum of n pairs in its best and its worst order.
func TestSiftingFindsBryantsOrder(t *testing.T) {
	const pairs = 6
	b, sum := aig.NewBuilder(2*pairs, 0), aig.False
	for i := range pairs {
		sum = b.Or(sum, b.And(b.Source(i), b.Source(pairs+i)))
	}
	d, _ := NewDiagram(t.Context(), b.Finish(ports.Anonymous(2*pairs, 1), []aig.Lit{sum}), lists.UpTo(2*pairs))
	worst := d.Graph(false).Size()
	d.Sift(t.Context())
	if best := d.Graph(false).Size(); worst != 2<<pairs-2 || best != 2*pairs {
		t.Errorf("%d nodes, and %d after sifting", worst, best)
	}
}

func TestFormulasTakeThePhaseWithFewerMarks(t *testing.T) {
	a, b, c := cells.Variable(0, 3)[0], cells.Variable(1, 3)[0], cells.Variable(2, 3)[0]
	for table, want := range map[uint64]string{0: "0", ^a: "a'", ^(a & b): "(a b)'", ^((a | b) & c): "(c (a + b))'", a&^b | c: "a b' + c"} {
		if got, _ := Formula(cells.Truth{table}, []string{"a", "b", "c"}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
