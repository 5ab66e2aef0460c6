package core

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"aigsh/engine/progress"
	"aigsh/shell/internal/gauge"
)

const (
	statusDelay    = 500 * time.Millisecond // quick commands show nothing
	statusInterval = 100 * time.Millisecond

	logDelay    = 5 * time.Second // a flow that is done by then logs nothing
	logInterval = time.Minute     // within a stage
)

// A statusLine shows progress on the last line of a terminal. Elsewhere it is silent, or logs.
type statusLine struct {
	out      io.Writer
	terminal *os.File // nil if out is none
	logs     bool

	mu      sync.Mutex // guards its watches too
	shown   bool
	cleared time.Time
}

func newStatusLine(w io.Writer) *statusLine { return &statusLine{out: w, terminal: terminalOf(w)} }

// clear wipes the line, to make room for other output.
func (s *statusLine) clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.shown {
		fmt.Fprint(s.out, "\r\x1b[K")
	}
	s.shown, s.cleared = false, time.Now()
}

// A watch follows one command for the status line. It is nil if there is nothing to show it on.
type watch struct {
	*statusLine
	gauge   gauge.Gauge
	start   time.Time
	ticking sync.WaitGroup

	unlogged []string      // the stages that have begun
	logged   time.Duration // when the last line was
}

// watch shows the progress of a command that starts now, until ctx ends.
func (s *statusLine) watch(ctx context.Context, command string) *watch {
	if s.terminal == nil && !s.logs {
		return nil
	}
	w := &watch{statusLine: s, gauge: gauge.Gauge{Command: command}, start: time.Now()}
	w.ticking.Go(func() {
		ticks := time.Tick(statusInterval)
		for {
			select {
			case <-ctx.Done():
				return
			case <-ticks:
				w.show()
			}
		}
	})
	return w
}

// wait returns once the watch, whose context has ended, has written its last.
func (w *watch) wait() {
	if w != nil {
		w.ticking.Wait()
	}
}

func (w *watch) update(update progress.Update) {
	if w != nil {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.gauge.Update(time.Since(w.start), update)
	}
}

func (w *watch) begin(name string, i, count int) {
	if w == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	now := time.Since(w.start)
	w.gauge.Begin(now, name, i, count)
	if w.terminal == nil {
		w.unlogged = append(w.unlogged, w.gauge.Title()+"  "+gauge.Span(now))
		w.log()
	}
}

func (w *watch) show() {
	w.mu.Lock()
	defer w.mu.Unlock()
	now := time.Since(w.start)
	if w.terminal == nil {
		w.log()
		return
	}
	if min(now, time.Since(w.cleared)) < statusDelay {
		return
	}
	width := cmp.Or(columnsOfTerminal(w.terminal), TextWidth)
	w.shown = true
	fmt.Fprint(w.out, "\r", w.gauge.Line(now, width-1), "\x1b[K")
}

// log prints the stages that have begun, and now and then how far a long one has come.
func (w *watch) log() {
	const anyWidth = 200
	now := time.Since(w.start)
	if w.terminal != nil || now < logDelay {
		return
	}
	if len(w.unlogged) == 0 && now-w.logged >= logInterval {
		w.unlogged = []string{w.gauge.Line(now, anyWidth)}
	}
	for _, line := range w.unlogged {
		fmt.Fprintln(w.out, line)
		w.logged = now
	}
	w.unlogged = nil
}
