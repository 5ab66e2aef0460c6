package gauge

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"
	"time"
	"unicode/utf8"

	"aigsh/engine/progress"
)

const s = time.Second

func assertLine(t *testing.T, g *Gauge, now time.Duration, width int, want string) {
	t.Helper()
	if got := g.Line(now, width); got != want {
		t.Errorf("at %v:\n got %q\nwant %q", now, got, want)
	}
}

func TestTheLineShowsTheStageAndTheTimeLeft(t *testing.T) {
	g := &Gauge{Command: "synth"}
	g.Begin(10*s, "opt-p", 6, 9)
	assertLine(t, g, 11*s, 79, "synth 7/9 opt-p  11s")

	// A brief task does not fill the bar.
	g.Update(11*s, progress.Update{Task: "sweeping", Done: 0.5})
	g.Update(11*s, progress.Update{Task: "sweeping", Done: 1})
	assertLine(t, g, 11*s, 79, "synth 7/9 opt-p: sweeping  11s")

	g.Update(12*s, progress.Update{Task: "annealing", Best: 200})
	g.Update(22*s, progress.Update{Task: "annealing", Done: 0.25, Best: 182})
	assertLine(t, g, 22*s, 99, "synth 7/9 opt-p: annealing  [###         ] 25%  best 182  22s  ~30s left in stage")
	assertLine(t, g, 25*s, 79, "synth 7/9 opt-p  [###         ] 25%  best 182  25s  ~27s left in stage")

	// A little slower holds the estimate, and a lot slower raises it.
	g.Update(26*s, progress.Update{Task: "annealing", Done: 0.3, Best: 182})
	assertLine(t, g, 26*s, 79, "synth 7/9 opt-p  [###         ] 30%  best 182  26s  ~27s left in stage")
	g.Update(62*s, progress.Update{Task: "annealing", Done: 0.5, Best: 182})
	assertLine(t, g, 62*s, 79, "synth 7/9 opt-p  [######      ] 50%  best 182  1m2s  ~50s left in stage")
	assertLine(t, g, 200*s, 79, "synth 7/9 opt-p: annealing  [######      ] 50%  best 182  3m20s")

	g.Begin(200*s, "signoff", 8, 9)
	g.Update(201*s, progress.Update{Task: "induction", Done: -1})
	assertLine(t, g, 210*s, 79, "synth 9/9 signoff: induction  3m30s")
}

func TestTheShareNeverFallsWithinAStage(t *testing.T) {
	percent, rng := regexp.MustCompile(`(\d+)%`), rand.New(rand.NewPCG(1, 2))
	g, now, bars := &Gauge{Command: "flow"}, time.Duration(0), 0
	for stage := range 50 {
		g.Begin(now, "pass", stage, 50)
		most := 0
		for range 40 {
			g.Update(now, progress.Update{Task: strconv.Itoa(rng.IntN(3)), Done: 1.3*rng.Float64() - 0.2})
			now += time.Duration(rng.Int64N(int64(3 * s)))
			width := 20 + rng.IntN(80)
			line := g.Line(now, width)
			if utf8.RuneCountInString(line) > width {
				t.Fatalf("%q is wider than %d", line, width)
			}
			if found := percent.FindStringSubmatch(line); found != nil {
				share, _ := strconv.Atoi(found[1])
				if share < most || share > 100 {
					t.Fatalf("%q comes after %d%%", line, most)
				}
				most, bars = share, bars+1
			}
		}
	}
	if bars < 50 {
		t.Errorf("only %d lines had a bar", bars)
	}
}

func TestTasksThatHaveEndedLeaveTheBarToTheNext(t *testing.T) {
	g := &Gauge{Command: "opt-p"}
	g.Update(0, progress.Update{Task: "rewrite", Done: 1})
	g.Update(1*s, progress.Update{Task: "refactor", Done: 1})
	assertLine(t, g, 2*s, 79, "opt-p: refactor  2s")
	g.Update(2*s, progress.Update{Task: "annealing", Done: 0.25})
	assertLine(t, g, 3*s, 79, "opt-p: annealing  [###         ] 25%  3s")
}
