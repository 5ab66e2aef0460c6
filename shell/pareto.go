package shell

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine"
	"aigsh/engine/opt/search"
	"aigsh/internal/files"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/plot"
)

type paretoOptions struct {
	search       search.Options
	points, pick int
	path         string
	json         bool
}

// curve is what pareto found, kept so that a point can be picked from it later.
type curve struct {
	from   *engine.Design
	points []search.Point
}

var paretoCmd = command[paretoOptions]{
	name:    "pareto",
	summary: "trace the least power at each delay, and go on from any point",
	details: `It finds the fastest and the quietest circuit, and then the least power at delays
between them. Points that another beats in both are left out, so fewer may show.
The design stays as it is until -pick N makes point N the current circuit. That
takes no new search while the design is the one traced, or one of its points.`,
	example:  "gen adder 4; pareto -effort 0.5 -points 3 curve.svg; pareto -pick 1",
	needs:    aNetwork,
	forPower: true,
	defaults: paretoOptions{search: search.Options{Area: search.Growth(25), Effort: 2, Seed: 1, Walkers: 2}, points: 6},
	flags: func(o *paretoOptions) []flag {
		return slices.Concat([]flag{
			integer(&o.points, "points", "the most points").within(2, 100),
			integer(&o.pick, "pick", "go on from this point"),
			custom(&o.search.Area, "area", "LIMIT", "the most area allowed"),
		}, effortFlags(&o.search), []flag{
			jsonFlag(&o.json),
			fileArgument(&o.path, "FILE", "plot the curve in this .svg file").optional(),
		})
	},
	run: runPareto,
}

func runPareto(ctx context.Context, sh *Shell, o paretoOptions) (err error) {
	if o.path != "" && !strings.HasSuffix(strings.ToLower(o.path), ".svg") {
		return fmt.Errorf("the plot is SVG, and %s is not; end its name in .svg", o.path)
	}
	known := o.pick > 0 && sh.curve.holdsFor(sh.design)
	if !known {
		o.search.Stimulus, o.search.Conditions = sh.design.Stimulus(), sh.design.Conditions()
		sh.curve.from = sh.design
		sh.curve.points, err = search.Curve(ctx, sh.searchable(), o.points, o.search)
	}
	points := sh.curve.points
	switch {
	case o.json:
		if err := sh.printJSON(curveJSON(points)); err != nil {
			return err
		}
	case !known:
		sh.printCurve(points)
	}
	if o.path != "" {
		if err := files.SaveText(o.path, sh.curve.chart().SVG()); err != nil {
			return err
		}
	}
	if o.pick > len(points) {
		return fmt.Errorf("the curve has %s; pick one from 1 to %d", phrase.Counted(len(points), "point"), len(points))
	}
	if o.pick > 0 {
		sh.advance(points[o.pick-1].Circuit)
	}
	return err
}

func (c curve) holdsFor(d *engine.Design) bool {
	isCurrent := func(p search.Point) bool { return p.Circuit == d.Circuit() }
	return c.from != nil && (c.from.Circuit() == d.Circuit() || slices.ContainsFunc(c.points, isCurrent))
}

// curveAxes names the figures of a point's form.
func curveAxes(p search.Point) (delay, power, area string) {
	if measure.FormOf(p.Circuit) == measure.Mapped {
		return "delay (ns)", "power (µW)", "area"
	}
	return "delay", "power", "ands"
}

func (sh *Shell) printCurve(points []search.Point) {
	var rows [][]string
	for i, p := range points {
		rows = append(rows, []string{strconv.Itoa(i + 1), phrase.Figure(p.Delay), phrase.Figure(p.Power), phrase.Figure(p.Area)})
	}
	delay, power, area := curveAxes(points[0])
	sh.printTable([]string{"point", delay, power, area}, rows)
}

type curveReport struct {
	Form   measure.Form `json:"form"`
	Points []curvePoint `json:"points"`
}

type curvePoint struct {
	Delay float64 `json:"delay"`
	Power float64 `json:"power"`
	Area  float64 `json:"area"`
}

func curveJSON(points []search.Point) curveReport {
	report := curveReport{Form: measure.FormOf(points[0].Circuit)}
	for _, p := range points {
		report.Points = append(report.Points, curvePoint{p.Delay, p.Power, p.Area})
	}
	return report
}

func (c curve) chart() plot.Chart {
	line := plot.Series{Joined: true}
	for i, p := range c.points {
		line.Points = append(line.Points, plot.Point{X: p.Delay, Y: p.Power, Label: strconv.Itoa(i + 1)})
	}
	delay, power, _ := curveAxes(c.points[0])
	return plot.Chart{Title: c.from.Circuit().Ports().Name + ": power against delay", XLabel: delay, YLabel: power, Series: []plot.Series{line}}
}
