package anneal

import (
	"context"

	"aigsh/engine/internal/base/parallel"
)

// Most moves that a search looks at are not taken, so a second thread can do much of the looking. A scout
// looks on its own copy of the graph, and sends tips. The leader checks them, and sends news of what it has taken.
//
// The two take turns of equal work, and each hears what the other told a fixed number of turns ago.
// So neither waits for long, and the result does not depend on how the threads run.
const lag = 3

// A Partner is the leader or the scout.
type Partner[In, Out any] interface {
	RandomStep() bool
	Work() int64
	// Hear takes in what the other has told, and returns how many moves that led to.
	Hear(*In) (taken int)
	// Tell overwrites its argument with what has happened since the last call.
	Tell(*Out)
}

// Post holds the letters between a leader and a scout. Its zero value is ready, and it can serve one walk after another.
type Post[Tips, News any] struct {
	tips mailbox[Tips]
	news mailbox[News]
}

// Walk is the function of that name for a leader and its scout, each of which does that much work. It makes no sweeps.
func (p *Post[Tips, News]) Walk(ctx context.Context, r *Round, leader Partner[Tips, News], scout Partner[News, Tips], work float64, turnWork int64) {
	p.tips.open()
	p.news.open()
	parallel.Together(func() {
		tally := takeTurns(leader, &p.tips, &p.news, turnWork, func() bool { return leader.Work() < int64(work) && ctx.Err() == nil })
		r.Tally.Tried.Add(tally.tried)
		r.Tally.Taken.Add(tally.taken)
	}, func() {
		takeTurns(scout, &p.news, &p.tips, turnWork, func() bool { return true })
	})
}

type steps struct{ tried, taken int64 }

// takeTurns goes on until the other stops, and counts the steps of both.
func takeTurns[In, Out any](p Partner[In, Out], in *mailbox[In], out *mailbox[Out], turnWork int64, goesOn func() bool) (all steps) {
	defer close(out.sent)
	for turn, due := 0, p.Work(); goesOn(); turn++ {
		if turn >= lag {
			heard, isOpen := <-in.sent
			if !isOpen {
				break
			}
			all.tried, all.taken = all.tried+heard.tried, all.taken+int64(p.Hear(&heard.body))
		}
		own := &out.letters[turn%len(out.letters)]
		for due, own.tried = due+turnWork, 0; p.Work() < due; own.tried++ {
			if p.RandomStep() {
				all.taken++
			}
		}
		all.tried += own.tried
		p.Tell(&own.body)
		out.sent <- own
	}
	return all
}

type mailbox[T any] struct {
	letters [2 * lag]letter[T] // by the time that one is written again, it has been answered
	sent    chan *letter[T]
}

type letter[T any] struct {
	body  T
	tried int64
}

func (m *mailbox[T]) open() { m.sent = make(chan *letter[T], len(m.letters)) }
