package core

import (
	"context"
	"io"
	"sync"
	"sync/atomic"

	"aigsh/engine/progress"
)

// A worker runs a step in a goroutine of its own, on a copy of the shell. Since designs are
// values, the shell can walk away from it at any moment, and keep its last checkpoint.
type worker struct {
	cancel  context.CancelFunc
	done    chan error
	watch   *watch
	reached atomic.Pointer[checkpoint]
	hasBest atomic.Bool // it has reported a best result, and not yet handed that over

	output    sync.Mutex
	abandoned bool // its output goes nowhere
}

// A checkpoint is the state of a step at a moment when it was whole.
type checkpoint struct {
	session
	step
}

// start runs work as a step. The status line shows it under name.
func (sh *Shell) start(ctx context.Context, name string, work Action) *worker {
	w := &worker{done: make(chan error, 1)}
	ctx, w.cancel = context.WithCancel(ctx)
	w.watch = sh.status.watch(ctx, name)
	listening := progress.With(ctx, func(update progress.Update) {
		if update.Best != 0 {
			w.hasBest.Store(true)
		}
		w.watch.update(update)
	})

	own := *sh
	own.session, own.step = sh.session.clone(), &step{start: sh.design, worker: w}
	own.stdout, own.stderr = workerOutput{w, sh.stdout}, workerOutput{w, sh.stderr}
	if sh.objects != nil {
		own.objects = workerOutput{w, sh.objects}
	}
	own.checkpoint()
	go func() {
		err := work(listening, &own)
		own.checkpoint()
		w.done <- err
	}()
	return w
}

// checkpoint hands over what the step has done so far.
func (sh *Shell) checkpoint() {
	sh.step.worker.reached.Store(&checkpoint{sh.session.clone(), *sh.step})
	sh.step.worker.hasBest.Store(false)
}

// leave ends all dealings with the worker, done or not, and returns what it has handed over.
func (w *worker) leave() *checkpoint {
	w.cancel()
	w.watch.wait()
	w.output.Lock()
	defer w.output.Unlock()
	w.abandoned = true
	return w.reached.Load()
}

type workerOutput struct {
	*worker
	to io.Writer
}

func (o workerOutput) Write(p []byte) (int, error) {
	o.output.Lock()
	defer o.output.Unlock()
	if o.abandoned {
		return len(p), nil
	}
	return o.to.Write(p)
}
