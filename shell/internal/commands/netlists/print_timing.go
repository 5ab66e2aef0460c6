package netlists

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/estimate"
	"aigsh/engine/format/sdc"
	"aigsh/engine/ports"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/view"
)

type timingOptions struct {
	paths    int
	path     bool // ABC's -p, for scripts that give it
	from, to string
	through  []string
	slacks   bool
	json     bool
}

var printTimingCmd = core.Command[timingOptions]{
	Name:    "print_timing",
	Aliases: []string{"stime"},
	Summary: "print the critical paths of a netlist, and its delay or its slacks",
	Details: `Static timing from the library's tables, for rising and falling edges and with
slews. Paths start at inputs and at registers, and end at outputs and at registers,
whose setup time counts. With max_delay set it gives the slack. Under constraints it gives
the slack of each clock, and says what is not timed and which rules are broken.

-from, -through and -to take patterns as SDC does, of clocks, ports, cells, pins and nets.`,
	Example:  "gen adder 4; map; print_timing",
	Needs:    core.Circuit,
	Defaults: timingOptions{paths: 1},
	Flags: func(o *timingOptions) []flag.Flag {
		return []flag.Flag{
			flag.Integer(&o.paths, "n", "how many endpoints to trace, the slowest first").Within(0, 1000),
			flag.Boolean(&o.path, "p", "trace at least one, as in ABC"),
			flag.Text(&o.from, "from", "only paths that start here").Called("PATTERN"),
			flag.Texts(&o.through, "through", "only paths that pass here; give it again for the next point").Called("PATTERN"),
			flag.Text(&o.to, "to", "only paths that end here").Called("PATTERN"),
			flag.Boolean(&o.slacks, "slacks", "list every endpoint's slack, and all that is not timed or breaks a rule"),
			flag.JSON(&o.json),
		}
	},
	Run: printTiming,
}

func printTiming(ctx context.Context, sh *core.Shell, o timingOptions) error {
	net, err := sh.Netlist()
	if err != nil {
		return fmt.Errorf("%w, or print_stats for its delay as it is", err)
	}
	if o.path {
		o.paths = max(o.paths, 1)
	}
	conditions, narrowed := sh.Design().Conditions(), o.from != "" || o.to != "" || len(o.through) > 0
	var query estimate.PathQuery
	if narrowed {
		query, err = sdc.Paths(ctx, net, conditions.Constraints, o.from, o.through, o.to)
	}
	if err != nil {
		return fmt.Errorf("print_timing: %w; name a port, a cell or CELL/PIN, with * for any text", err)
	}
	timing := estimate.NetlistTimingOf(net, conditions, query, o.paths)
	for i := range timing.Slacks {
		timing.Slacks[i].Endpoint = withLevels(timing.Slacks[i].Endpoint, sh.Design().Original().Ports().Source)
	}
	if o.slacks && !timing.Constrained {
		sh.Warnf("endpoints have slacks of their own only under a clock or a set_max_delay; read_sdc reads them")
	}
	if o.json {
		return sh.PrintJSON(timingJSON(timing, conditions.MaxDelayNS, o.slacks))
	}
	for _, path := range timing.Paths {
		printPath(sh, path, timing.Constrained)
	}
	if narrowed && o.paths > 0 && len(timing.Paths) == 0 {
		sh.Printf("no timed path runs that way\n")
	}
	if o.slacks {
		printSlacks(sh, timing.Slacks)
	}
	printClocks(sh, timing.Clocks)
	printOmissions(sh, timing.Unconstrained, o.slacks)
	printViolations(sh, timing.Violations, o.slacks)
	sh.Printf("delay %s ns, worst slew %s ns", phrase.Figure(timing.DelayNS), phrase.Figure(timing.WorstSlewNS))
	if slack := worstSlack(timing, conditions.MaxDelayNS); slack != nil {
		sh.Printf(", slack %s ns", phrase.Figure(*slack))
	}
	sh.Printf("\n")
	if !timing.Legal {
		sh.Warnf("some nets pass the limits of slew, load or fanout; opt-p, opt-t and opt-a mend that")
	}
	return nil
}

// withLevels spells a flattened name as a timer does that reads the modules: u1/r/D for u1.r/D.
func withLevels(name string, source *ports.Source) string {
	spelled := []byte(name)
	for owner := source.Owner(name); owner != ""; owner = source.Owner(owner) {
		spelled[len(owner)] = '/'
	}
	return string(spelled)
}

// worstSlack returns nil if there is no limit, or if it times no path.
func worstSlack(timing estimate.Timing, maxDelayNS float64) *float64 {
	switch {
	case len(timing.Slacks) > 0:
		return &timing.SlackNS
	case !timing.Constrained && maxDelayNS > 0:
		return new(maxDelayNS - timing.DelayNS)
	}
	return nil
}

func fixed(x float64) string { return strconv.FormatFloat(x, 'f', 4, 64) }

func edgeName(rising bool) string {
	if rising {
		return "rise"
	}
	return "fall"
}

func describeEdge(edge estimate.ClockEdge) string {
	if edge.Clock == "" {
		return "no clock"
	}
	return fmt.Sprintf("%s's %s at %s ns", edge.Clock, edgeName(edge.Rising), phrase.Figure(edge.NS))
}

func printPath(sh *core.Shell, path estimate.Path, constrained bool) {
	const roomForPrefixes = 120
	var rows [][]string
	before := path.Launch.NS
	for _, s := range path.Stages {
		cell, pins := s.Cell, s.From+" -> "+s.To
		if cell == "" {
			cell, pins = "(input)", ""
		} else if sh.Room() < roomForPrefixes {
			cell = view.ShortCellName(cell)
		}
		rows = append(rows, []string{
			s.Net, s.Instance, cell, pins, edgeName(s.Rising),
			fixed(s.LoadPF), fixed(s.SlewNS), fixed(s.ArrivalNS - before), fixed(s.ArrivalNS),
		})
		before = s.ArrivalNS
	}
	sum := func(name, step string, totalNS float64) {
		rows = append(rows, []string{"", "", name, "", "", "", "", step, fixed(totalNS)})
	}
	heading := "path to " + path.Endpoint
	switch {
	case constrained:
		heading += fmt.Sprintf(": %s check, from %s to %s", path.Check, describeEdge(path.Launch), describeEdge(path.Capture))
		if path.BorrowNS > 0 {
			sum("(borrowed)", "", path.BorrowNS)
		}
		sum("(required)", "", path.RequiredNS)
		sum("(slack)", "", path.SlackNS)
	case path.SetupNS != 0:
		sum("(setup)", fixed(path.SetupNS), path.DelayNS)
	}
	sh.Printf("%s\n", heading)
	sh.PrintTable([]string{"net", "instance", "cell", "pins", "edge", "load (pF)", "slew (ns)", "delay (ns)", "arrival (ns)"}, rows)
}

func printSlacks(sh *core.Shell, slacks []estimate.EndSlack) {
	var rows [][]string
	for _, end := range slacks {
		rows = append(rows, []string{end.Endpoint, end.Clock, fixed(end.SlackNS)})
	}
	if len(rows) > 0 {
		sh.PrintTable([]string{"endpoint", "clock", "slack (ns)"}, rows)
	}
}

func printClocks(sh *core.Shell, clocks []estimate.ClockSlack) {
	var rows [][]string
	for _, k := range clocks {
		row := []string{k.Name, fixed(k.PeriodNS), strconv.Itoa(k.Endpoints), strconv.Itoa(k.Failing), fixed(k.WorstNS), fixed(k.TotalNS)}
		if k.Endpoints == 0 {
			row[4], row[5] = "", ""
		}
		rows = append(rows, row)
	}
	if len(rows) > 0 {
		sh.PrintTable([]string{"clock", "period (ns)", "endpoints", "failing", "worst slack (ns)", "sum of failing (ns)"}, rows)
	}
}

// printOmissions gives a line to each kind. They come sorted by kind.
func printOmissions(sh *core.Shell, omissions []estimate.Omission, all bool) {
	var names []string
	for i, omission := range omissions {
		names = append(names, omission.Name)
		if i+1 < len(omissions) && omissions[i+1].Kind == omission.Kind {
			continue
		}
		listed := phrase.Some(names)
		if all {
			listed = strings.Join(phrase.Runs(names), " ")
		}
		sh.Printf("%s (%d): %s\n", omission.Kind, len(names), listed)
		names = nil
	}
}

func printViolations(sh *core.Shell, violations []estimate.Violation, all bool) {
	const few = 5
	shown := slices.Clone(violations)
	slices.SortStableFunc(shown, func(a, b estimate.Violation) int { return cmp.Compare(b.Value/b.Limit, a.Value/a.Limit) })
	if !all {
		shown = shown[:min(len(shown), few)]
	}
	var rows [][]string
	for _, v := range shown {
		rows = append(rows, []string{v.Rule, v.Net, phrase.Figure(v.Value), phrase.Figure(v.Limit)})
	}
	if len(rows) > 0 {
		sh.PrintTable([]string{"broken rule", "net", "value", "limit"}, rows)
	}
	if more := len(violations) - len(shown); more > 0 {
		sh.Printf("and %d more, which -slacks lists\n", more)
	}
}
