package power

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/estimate"
	"aigsh/internal/files"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/plot"
)

type printPeakOptions struct {
	estimate.Options
	window, listed int
	path           string
	json           bool
}

var printPeakCmd = core.Command[printPeakOptions]{
	Name:    "print_peak",
	Summary: "find the worst cycles of a trace, and plot power over time",
	Details: `It runs the circuit from reset through the trace that read_activity or sim -activity
has given, or else on drawn inputs, and prices each cycle as print_stats does their mean.
Cycles are numbered as sim shows them. A supply feels a few cycles together: for that,
-window gives the worst means over so many. Then come the nets that burn most in the
worst single cycle.`,
	Example:  "gen accumulator 8; map; sim -n 0 -activity en=0*20 en=1,d=85*10 en=0*20; print_peak power.svg; print_peak -window 4",
	Needs:    core.Circuit,
	Defaults: printPeakOptions{window: 1, listed: 5},
	Flags: func(o *printPeakOptions) []flag.Flag {
		return []flag.Flag{
			flag.Integer(&o.window, "window", "take the mean of this many cycles").Within(1, mostCycles),
			flag.Integer(&o.listed, "n", "how many peaks, and nets, to list").Within(0, 1000),
			flag.Integer(&o.Samples, "cycles", "how long to run; a trace starts over at its end").Within(0, mostCycles),
			flag.Integer(&o.Seed, "seed", "picks the inputs that are drawn"),
			flag.JSON(&o.json),
			flag.FileArgument(&o.path, "FILE", "plot power over time in this .svg file, or list it in this .csv").Optional(),
		}
	},
	Run: runPrintPeak,
}

const mostCycles = 1 << 24

// peakReport is what print_peak finds, as JSON has it.
type peakReport struct {
	Unit   string      `json:"unit,omitempty"`
	Cycles int         `json:"cycles"`
	Window int         `json:"window"`
	Mean   float64     `json:"mean"`
	Peak   peakCycle   `json:"peak"`
	Peaks  []peakCycle `json:"peaks"`
	Worst  worstCycle  `json:"worst_cycle"`
}

type peakCycle struct {
	Cycle int     `json:"cycle"`
	Power float64 `json:"power"`
}

type worstCycle struct {
	peakCycle
	*powerSplit
	Hottest []hotNet `json:"hottest"`
}

type hotNet struct {
	Name    string  `json:"name"`
	Toggles float64 `json:"toggles"`
	Power   float64 `json:"power"`
}

func runPrintPeak(ctx context.Context, sh *core.Shell, o printPeakOptions) error {
	extension := strings.ToLower(filepath.Ext(o.path))
	if o.path != "" && extension != ".svg" && extension != ".csv" {
		return fmt.Errorf("print_peak: %s is neither a plot nor a list; end its name in .svg or .csv", o.path)
	}
	d := sh.Design()
	o.Delays = d.Delays()
	history, err := estimate.OverTime(ctx, d.Circuit(), d.Stimulus(), d.Conditions(), o.Options)
	if errors.Is(err, estimate.ErrNoCycles) {
		return fmt.Errorf("print_peak: %w; give a longer trace, or more -cycles", err)
	} else if err != nil {
		return err
	}
	peaks := history.Peaks(o.window, max(o.listed, 1))
	if len(peaks) == 0 {
		return fmt.Errorf("print_peak: the run has no %d cycles in a row; give a shorter -window", o.window)
	}
	if t := history.Trace; t == nil {
		sh.Notef("no trace is known, so the inputs are drawn; read_activity reads one")
	} else if t.Cycles() < t.Length() {
		sh.Warnf("only %d cycles of the trace's %d fit in memory, and are numbered as kept; read_activity -from and -to picks a part whole", t.Cycles(), t.Length())
	}
	report := newPeakReport(history, peaks, o)
	switch extension {
	case ".svg":
		err = files.SaveTextAs(files.Picture, o.path, report.chart(d.Circuit().Ports().Name, history.Windows(o.window)).SVG())
	case ".csv":
		err = files.SaveContext(ctx, o.path, func(w io.Writer) error { return report.writeCSV(w, history.Windows(o.window)) })
	}
	if err != nil {
		return err
	}
	if o.json {
		return sh.PrintJSON(report)
	}
	report.print(sh)
	return nil
}

func newPeakReport(history *estimate.History, peaks []estimate.CyclePower, o printPeakOptions) peakReport {
	r := peakReport{
		Cycles: len(history.Cycles), Window: o.window, Mean: history.Mean, Peak: peakCycle(peaks[0]),
		Peaks: lists.Map(peaks[:min(o.listed, len(peaks))], func(p estimate.CyclePower) peakCycle { return peakCycle(p) }),
		Worst: worstCycle{peakCycle: peakCycle(history.Peaks(1, 1)[0]), Hottest: []hotNet{}},
	}
	if b := history.Worst.Breakdown; b != nil {
		r.Unit, r.Worst.powerSplit = "uW", splitOf(b)
	}
	for _, node := range hottest(history.Worst, o.listed) {
		if node.Power > 0 {
			r.Worst.Hottest = append(r.Worst.Hottest, hotNet{node.Name, node.Toggles, node.Power})
		}
	}
	return r
}

// span names the cycles of the window that starts with one.
func (r peakReport) span(first int) string {
	if r.Window == 1 {
		return strconv.Itoa(first)
	}
	return fmt.Sprintf("%d to %d", first, first+r.Window-1)
}

func (r peakReport) describePeak() string {
	noun := "cycle"
	if r.Window > 1 {
		noun = "cycles"
	}
	return fmt.Sprintf("peak %s in %s %s", phrase.Quantity(r.Peak.Power, r.Unit), noun, r.span(r.Peak.Cycle))
}

func (r peakReport) print(sh *core.Shell) {
	sh.Printf("%s; mean %s over %s\n", r.describePeak(), phrase.Quantity(r.Mean, r.Unit), phrase.Counted(r.Cycles, "cycle"))
	if len(r.Peaks) == 0 {
		return
	}
	power := phrase.Heading("power", r.Unit)
	sh.Printf("\n")
	sh.PrintTable([]string{"cycle", power, "against mean"}, lists.Map(r.Peaks, func(p peakCycle) []string {
		return []string{r.span(p.Cycle), phrase.Figure(p.Power), cmp.Or(phrase.Change(r.Mean, p.Power), "-")}
	}))
	worst, noun := r.Worst, "node"
	sh.Printf("\ncycle %d takes %s", worst.Cycle, phrase.Quantity(worst.Power, r.Unit))
	if s := worst.powerSplit; s != nil {
		noun = "net"
		sh.Printf(": clock %s, registers %s, logic %s", phrase.Share(s.Clock, worst.Power), phrase.Share(s.Registers, worst.Power), phrase.Share(s.Logic, worst.Power))
	}
	sh.Printf("\n")
	if len(worst.Hottest) > 0 {
		sh.PrintTable([]string{noun, "toggles", power, "share"}, lists.Map(worst.Hottest, func(n hotNet) []string {
			return []string{n.Name, phrase.Figure(n.Toggles), phrase.Figure(n.Power), phrase.Share(n.Power, worst.Power)}
		}))
	}
}

func (r peakReport) writeCSV(to io.Writer, windows []estimate.CyclePower) error {
	out := bufio.NewWriter(to)
	fmt.Fprintf(out, "cycle,%s\n", phrase.Heading("power", r.Unit))
	for _, w := range windows {
		fmt.Fprintf(out, "%d,%.7g\n", w.Cycle, w.Power)
	}
	return out.Flush()
}

// chart shows a long run as the mean and the range of each few cycles, so that no peak is lost.
func (r peakReport) chart(name string, windows []estimate.CyclePower) plot.Chart {
	const mostSpans = 800
	chart := plot.Chart{
		Title: name + ": power over time", XLabel: "cycle", YLabel: phrase.Heading("power", r.Unit),
		Width: 900, Height: 400, WholeX: true, FromZero: true,
		Points: []plot.Point{{X: float64(r.Peak.Cycle), Y: r.Peak.Power, Label: r.describePeak()}},
		Levels: []plot.Point{{Y: r.Mean, Label: "mean " + phrase.Figure(r.Mean)}},
	}
	if r.Window > 1 {
		chart.Title += ", in windows of " + phrase.Counted(r.Window, "cycle")
	}
	each := (len(windows) + mostSpans - 1) / mostSpans
	if each > 1 {
		chart.XLabel = fmt.Sprintf("cycle (the line is the mean of each %d, and the shade their range)", each)
	}
	for group := range slices.Chunk(windows, each) {
		span := plot.Span{X: float64(group[0].Cycle+group[len(group)-1].Cycle) / 2, Low: math.Inf(1), High: math.Inf(-1)}
		for _, w := range group {
			span.Low, span.High = min(span.Low, w.Power), max(span.High, w.Power)
			span.Y += w.Power / float64(len(group))
		}
		chart.Band = append(chart.Band, span)
	}
	return chart
}
