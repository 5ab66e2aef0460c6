// Package progress lets long work say how far it has come, through its
// context, so that the engine itself never prints.
package progress

import "context"

// Update is one report of progress.
type Update struct {
	Task string  // what is being done, in a word or two
	Done float64 // the share finished, from 0 to 1; negative if unknown
	Best float64 // the best cost so far; 0 if the task has none
}

type listenerKey struct{}

// With returns a context whose work reports to listen, which may be called
// from several goroutines at once. A nil listen silences nested work.
func With(ctx context.Context, listen func(Update)) context.Context {
	return context.WithValue(ctx, listenerKey{}, listen)
}

// Report passes an update to the context's listener, if it has one.
func Report(ctx context.Context, update Update) {
	if listen, _ := ctx.Value(listenerKey{}).(func(Update)); listen != nil {
		listen(update)
	}
}
