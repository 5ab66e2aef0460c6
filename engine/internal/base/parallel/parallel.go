// Package parallel spreads numbered jobs over the threads that Go may use.
//
// Callers cut their work into jobs without regard to the number of threads,
// and store each result under its job's number. That is what makes the
// outcome the same for any number of threads.
package parallel

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
)

// For runs job(0) to job(jobs-1), and returns when all are done.
func For(jobs int, job func(i int)) {
	ForWith(jobs, func() struct{} { return struct{}{} }, func(_ struct{}, i int) { job(i) })
}

// Workers returns how many threads For would use for that many jobs.
func Workers(jobs int) int { return min(jobs, runtime.GOMAXPROCS(0)) }

// ForWith is like For, and gives each thread scratch space of its own from
// newScratch. What a job leaves there must not affect the next one's result.
// A panic in a job resurfaces in the caller, where it can be reported.
func ForWith[S any](jobs int, newScratch func() S, job func(scratch S, i int)) {
	var next atomic.Int64
	work := func() {
		scratch := newScratch()
		for i := next.Add(1) - 1; i < int64(jobs); i = next.Add(1) - 1 {
			job(scratch, int(i))
		}
	}
	workers := Workers(jobs)
	if workers <= 1 {
		if jobs > 0 {
			work()
		}
		return
	}
	Together(slices.Repeat([]func(){func() {
		defer next.Store(int64(jobs)) // after a panic the others stop too
		work()
	}}, workers)...)
}

// Together runs each job in a goroutine of its own, however few the threads, so that jobs may wait for each other.
func Together(jobs ...func()) {
	var wg sync.WaitGroup
	var failure atomic.Pointer[jobPanic]
	for _, job := range jobs {
		wg.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failure.CompareAndSwap(nil, &jobPanic{fmt.Sprintf("%v\n%s", cause, debug.Stack())})
				}
			}()
			job()
		})
	}
	wg.Wait()
	if failed := failure.Load(); failed != nil {
		panic(failed)
	}
}

// jobPanic carries a panic, with the stack where it began, across goroutines.
type jobPanic struct{ text string }

func (p *jobPanic) Error() string { return p.text }

// Pool keeps working memory for reuse by any thread. The zero Pool is ready.
type Pool[T any] struct{ idle sync.Pool }

// Get returns a T that was put back, or else a zero one.
func (p *Pool[T]) Get() *T {
	if item, ok := p.idle.Get().(*T); ok {
		return item
	}
	return new(T)
}

// Put gives an item back.
func (p *Pool[T]) Put(item *T) { p.idle.Put(item) }
