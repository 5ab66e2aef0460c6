package anneal

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"aigsh/engine/internal/base/random"
)

// A gossip mixes all that it hears into what it tells, so that any letter that is lost, late or overwritten shows.
type gossip struct {
	state   uint64
	work    int64
	failsAt int64
}

func (g *gossip) RandomStep() bool {
	if g.failsAt > 0 && g.work > g.failsAt {
		panic("broken")
	}
	g.state = random.Mix(g.state + 1)
	g.work += 1 + int64(g.state%7)
	return g.state%5 == 0
}

func (g *gossip) Work() int64            { return g.work }
func (g *gossip) Hear(heard *uint64) int { g.state ^= *heard; return 0 }
func (g *gossip) Tell(told *uint64)      { *told = g.state }

func TestAScoutedWalkIsTheSameOnAnyThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var post Post[uint64, uint64]
	walk := func(scoutSeed uint64) string {
		leader, round := &gossip{}, &Round{Tally: new(Tally)}
		post.Walk(t.Context(), round, leader, &gossip{state: scoutSeed}, 20000, 10)
		if tried := round.Tally.Tried.Load(); tried < 9000 {
			t.Errorf("only %d steps were counted, of about 10,000", tried)
		}
		return fmt.Sprint(leader.state, round.Tally.Tried.Load(), round.Tally.Taken.Load())
	}
	want := walk(1)
	for _, threads := range []int{1, 2, 2, 4} {
		if runtime.GOMAXPROCS(threads); walk(1) != want {
			t.Errorf("%d threads give another result", threads)
		}
	}
	if walk(2) == want {
		t.Error("the scout has no effect")
	}
}

func TestAPanicOfEitherPartnerEndsTheWalk(t *testing.T) {
	for _, pair := range [][2]gossip{{{failsAt: 500}, {}}, {{}, {failsAt: 500}}} {
		func() {
			defer func() {
				if cause := fmt.Sprint(recover()); !strings.Contains(cause, "broken") {
					t.Errorf("the walk ended with %s", cause)
				}
			}()
			new(Post[uint64, uint64]).Walk(t.Context(), &Round{Tally: new(Tally)}, &pair[0], &pair[1], 1e18, 10)
		}()
	}
}
