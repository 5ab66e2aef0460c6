package power

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"aigsh/engine/estimate"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

type printPowerOptions struct {
	estimate.Options
	method  string
	hottest int
	by      string
	depth   int
	isTuned bool // one of the flags of the methods was given
	json    bool
}

const allMethods = "all"

var powerMethods = []estimate.Method{estimate.Independent, estimate.Exact, estimate.Simulate, estimate.Timed}

var printPowerCmd = core.Command[printPowerOptions]{
	Name:    "print_power",
	Summary: "estimate the power, and show where it goes",
	Details: `The methods:

  independent  propagates probabilities, and gives each node 2p(1-p) toggles
  exact        weighs BDDs, with each input's memory of its last value
  simulate     counts toggles on samples, with a 95% confidence interval
  timed        simulates with delays, and so counts glitches too
  all          compares the four

The power that print_stats gives is simulate's for an AIG or a logic network,
and timed's for a netlist.

-by shares out the area and that power of a netlist. A register or a box is in the
module that its name gives. Every other cell is split equally among the pins that
read it, and so on down to registers, boxes and ports.`,
	Example:  "gen multiplier 4; print_power; print_power -method all; map; print_power -by register",
	Needs:    core.Circuit,
	Defaults: printPowerOptions{Options: estimate.Options{NodeLimit: estimate.DefaultNodeLimit}, method: estimate.Simulate.String(), hottest: 10, depth: 3},
	Flags: func(o *printPowerOptions) []flag.Flag {
		return []flag.Flag{
			flag.Choice(&o.method, "method", "how to estimate", append(flag.Spelled(powerMethods), allMethods)...).Called("METHOD").Noting(&o.isTuned),
			flag.Integer(&o.hottest, "n", "how many of the hottest nodes, or registers, to list"),
			flag.Choice(&o.by, "by", "list power and area by these", byModule, byClock, byRegister),
			flag.Integer(&o.depth, "depth", "how many levels of modules to list"),
			flag.Integer(&o.Samples, "samples", "pairs of input vectors to simulate").Within(0, 1<<24).Noting(&o.isTuned),
			flag.Integer(&o.Seed, "seed", "picks other samples").Noting(&o.isTuned),
			flag.Integer(&o.NodeLimit, "limit", "the most BDD nodes for exact").Within(1, 1<<28),
			flag.JSON(&o.json),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o printPowerOptions) error {
		if o.by != "" {
			return printPowerBy(ctx, sh, o)
		}
		const mostSampleBits = 1 << 33
		if sources := sh.Design().Circuit().Ports().NumSources(); o.Samples*sources > mostSampleBits {
			return fmt.Errorf("print_power: so many samples would not fit in memory; give at most -samples %d", mostSampleBits/sources)
		}
		o.Delays = sh.Design().Delays()
		if o.method == allMethods {
			return compareEstimates(ctx, sh, o)
		}
		o.Method = powerMethods[slices.Index(flag.Spelled(powerMethods), o.method)]
		result, err := estimatePower(ctx, sh, o)
		if errors.Is(err, estimate.ErrTooLarge) {
			return fmt.Errorf("print_power: %w; raise -limit, or use -method simulate", err)
		} else if err != nil {
			return err
		}
		if o.Method == estimate.Exact && sh.Design().Stimulus().Correlated() {
			sh.Notef("exact takes inputs and latches to be independent of each other; simulate keeps their correlation")
		}
		if o.json {
			return sh.PrintJSON(result)
		}
		printEstimate(sh, result)
		return nil
	},
}

// powerEstimate is the result of one method, as JSON has it.
type powerEstimate struct {
	Method   string    `json:"method"`
	Power    *float64  `json:"power,omitempty"`
	Unit     string    `json:"unit,omitempty"`
	Interval []float64 `json:"interval,omitempty"`
	Samples  int       `json:"samples,omitempty"`
	Glitch   *float64  `json:"glitch,omitempty"`
	Seconds  float64   `json:"seconds"`
	Error    string    `json:"error,omitempty"`
	Hottest  []hotNode `json:"hottest,omitempty"`
	*powerSplit
}

// powerSplit is where a netlist's power goes: by cause, and by place.
type powerSplit struct {
	Switching float64 `json:"switching"`
	Internal  float64 `json:"internal"`
	Leakage   float64 `json:"leakage"`
	Clock     float64 `json:"clock"`
	Registers float64 `json:"registers"`
	Logic     float64 `json:"logic"`
	ClockTree float64 `json:"clock_tree,omitempty"`
	Macros    float64 `json:"macros,omitempty"`
}

type hotNode struct {
	Name        string  `json:"name"`
	Probability float64 `json:"probability"`
	Toggles     float64 `json:"toggles"`
	Load        float64 `json:"load"`
	Power       float64 `json:"power"`
	Arrival     float64 `json:"arrival,omitempty"`
}

func estimatePower(ctx context.Context, sh *core.Shell, o printPowerOptions) (powerEstimate, error) {
	d, stim, start := sh.Design(), sh.Design().Stimulus(), time.Now()
	report, err := estimate.Measure(ctx, d.Circuit(), stim, d.Conditions(), o.Options)
	result := powerEstimate{Method: o.Method.String(), Seconds: time.Since(start).Seconds()}
	if err != nil {
		return result, err
	}
	result.Power, result.Samples = &report.Power, report.Samples
	if o.Method == estimate.Simulate {
		result.Interval = []float64{report.Power - report.Margin, report.Power + report.Margin}
	}
	if o.Method == estimate.Timed || o.Method == estimate.Simulate && report.Breakdown != nil {
		result.Glitch = &report.Glitch
	}
	if b := report.Breakdown; b != nil {
		result.Unit, result.powerSplit = "uW", splitOf(b)
	}
	for _, node := range hottest(report, o.hottest) {
		result.Hottest = append(result.Hottest, hotNode{node.Name, node.Probability, node.Toggles, node.Load, node.Power, node.Arrival})
	}
	return result, nil
}

func splitOf(b *estimate.Breakdown) *powerSplit {
	return &powerSplit{b.SwitchingUW, b.InternalUW, b.LeakageUW, b.ClockUW, b.RegistersUW, b.LogicUW, b.ClockTreeUW, b.MacrosUW}
}

// hottest sorts a report's nodes, and returns the first so many.
func hottest(report *estimate.Report, count int) []estimate.NodePower {
	slices.SortStableFunc(report.Nodes, func(a, b estimate.NodePower) int { return cmp.Compare(b.Power, a.Power) })
	return report.Nodes[:min(count, len(report.Nodes))]
}

func (e powerEstimate) amount(power float64) string {
	return phrase.Quantity(power, e.Unit)
}

func (e powerEstimate) share(power float64) string { return phrase.Share(power, *e.Power) }

// remark says how sure the figure is, or how much of it glitches cause.
func (e powerEstimate) remark() string {
	switch {
	case e.Interval != nil:
		return fmt.Sprintf("95%% interval %s to %s, %d samples", phrase.Figure(e.Interval[0]), phrase.Figure(e.Interval[1]), e.Samples)
	case e.Glitch != nil:
		return fmt.Sprintf("%s of it glitches, %d samples", e.share(*e.Glitch), e.Samples)
	}
	return e.Error
}

func printEstimate(sh *core.Shell, e powerEstimate) {
	how := e.Method
	if remark := e.remark(); remark != "" {
		how += "; " + remark
	}
	sh.Printf("power %s (%s)\n", e.amount(*e.Power), how)
	if s := e.powerSplit; s != nil {
		part := func(name string, power float64) string {
			return fmt.Sprintf("%s %s (%s)", name, e.amount(power), e.share(power))
		}
		sh.Printf("  by cause: %s, %s, %s\n", part("switching", s.Switching), part("internal", s.Internal), part("leakage", s.Leakage))
		sh.Printf("  by place: %s, %s, %s\n", part("clock", s.Clock), part("registers", s.Registers), part("logic", s.Logic))
		if s.ClockTree > 0 {
			sh.Printf("  included: %s, as set clock_tree estimates it\n", part("clock tree", s.ClockTree))
		}
		if s.Macros > 0 {
			sh.Printf("  included: %s\n", part("inside macros", s.Macros))
		}
		if e.Glitch != nil && e.Interval != nil {
			sh.Printf("  glitches add %s; -method timed and print_stats include them\n", e.amount(*e.Glitch))
		} else if e.Glitch != nil {
			sh.Printf("  included: %s\n", part("glitch", *e.Glitch))
		}
	}
	if len(e.Hottest) > 0 {
		printHottest(sh, e)
	}
}

func printHottest(sh *core.Shell, e powerEstimate) {
	header := []string{"node", "probability", "toggles", "load", "power", "share", "arrival"}
	if e.powerSplit != nil {
		header = []string{"net", "probability", "toggles", "load (pF)", "power (uW)", "share", "arrival (ns)"}
	}
	if e.Method != estimate.Timed.String() {
		header = header[:len(header)-1]
	}
	var rows [][]string
	for _, n := range e.Hottest {
		rows = append(rows, []string{n.Name, phrase.Rate(n.Probability), phrase.Rate(n.Toggles),
			phrase.Figure(n.Load), phrase.Figure(n.Power), e.share(n.Power), phrase.Figure(n.Arrival)}[:len(header)])
	}
	sh.Printf("\n")
	sh.PrintTable(header, rows)
}

func compareEstimates(ctx context.Context, sh *core.Shell, o printPowerOptions) error {
	var all struct {
		powerEstimate
		Methods []powerEstimate `json:"methods"`
	}
	seconds := 0.0
	for _, o.Method = range powerMethods {
		result, err := estimatePower(ctx, sh, o)
		if errors.Is(err, estimate.ErrTooLarge) {
			result.Error = err.Error()
		} else if err != nil {
			return err
		}
		if o.Method == estimate.Simulate {
			all.powerEstimate = result
		}
		result.Hottest, seconds = nil, seconds+result.Seconds
		all.Methods = append(all.Methods, result)
	}
	all.Method, all.Seconds = allMethods, seconds
	if o.json {
		return sh.PrintJSON(all)
	}
	var rows [][]string
	for _, e := range all.Methods {
		power, change := "-", "-"
		if e.Power != nil {
			power, change = e.amount(*e.Power), phrase.Change(*all.Power, *e.Power)
		}
		rows = append(rows, []string{e.Method, power, change, fmt.Sprintf("%.3f s", e.Seconds), e.remark()})
	}
	sh.PrintTable([]string{"method", "power", "against simulate", "time", ""}, rows)
	return nil
}
