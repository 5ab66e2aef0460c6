// Package report lays out a design and its history as one page of HTML that needs no other file.
// The terminal prints some of the same tables.
package report

import (
	_ "embed"
	"html/template"
	"io"
	"slices"
	"strconv"

	"aigsh/engine/estimate"
	"aigsh/shell/internal/draw"
	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/plot"
	"aigsh/shell/internal/view"
)

//go:embed page.html
var page string

// Page is the whole report.
type Page struct {
	Title    string
	Summary  string // the verdict of signoff, if it has written the page
	Figures  []measure.Figure
	Sections []Section
}

// Section has a heading, and any of the other parts.
type Section struct {
	Title, Text string
	Tables      []Table
	// Pictures come from package svg, which has escaped all the text in them.
	Pictures []template.HTML
	Wide     bool // its pictures take the whole width, and come first
}

// Table is rows of text.
type Table struct {
	Header []string
	Rows   [][]string
	Left   []int // the columns of words; the others hold numbers
	More   int   // rows that are left out
}

// IsLeft reports whether a column holds words.
func (t Table) IsLeft(column int) bool { return slices.Contains(t.Left, column) }

func (t Table) cut(rows int) Table {
	t.More = max(0, len(t.Rows)-rows)
	t.Rows = t.Rows[:len(t.Rows)-t.More]
	return t
}

// Write writes the page.
func (p Page) Write(w io.Writer) error {
	return template.Must(template.New("page").Parse(page)).Execute(w, p)
}

// AddSteps adds the figures after each step.
func (p *Page) AddSteps(steps []measure.Row) {
	steps = slices.Clone(steps)
	numbers := map[measure.Form][]int{}
	for i, step := range steps {
		steps[i].Name, numbers[step.Form] = strconv.Itoa(i)+". "+step.Name, append(numbers[step.Form], i)
	}
	for _, group := range measure.ByForm(steps) {
		header, rows := group.Table()
		header[0] = "step"
		s := Section{Title: "Steps as " + group[0].Form.Noun(), Tables: []Table{{Header: header, Rows: rows, Left: []int{0}}}}
		if len(group) > 1 {
			for _, cost := range []estimate.Cost{estimate.Power, estimate.Delay, estimate.Area} {
				s.Pictures = append(s.Pictures, template.HTML(history(group, numbers[group[0].Form], cost).SVG()))
			}
		}
		p.Sections = append(p.Sections, s)
	}
}

// history plots one figure of some steps, which have these numbers.
func history(group measure.Group, numbers []int, cost estimate.Cost) plot.Chart {
	var points []plot.Point
	for i, row := range group {
		points = append(points, plot.Point{X: float64(numbers[i]), Y: row.Cost(cost).Value, Tooltip: row.Name + ": " + row.Cost(cost).String()})
	}
	figure := group[0].Cost(cost)
	return plot.Chart{
		Title: cost.String(), XLabel: "step", YLabel: phrase.Heading(figure.Name, figure.Unit),
		Points: points, Width: 340, Height: 250, WholeX: true, FromZero: true,
	}
}

// AddChart adds a section of one chart.
func (p *Page) AddChart(title string, chart plot.Chart) {
	p.Sections = append(p.Sections, Section{Title: title, Pictures: []template.HTML{template.HTML(chart.SVG())}})
}

// AddCircuit adds where the power goes, the critical path, and a drawing.
func (p *Page) AddCircuit(g *view.Graph) {
	const hottest, drawn = 15, 80
	power := Section{Title: "Where the power goes", Text: "A node's power is its toggles a cycle times the load that it drives."}
	if b := g.Breakdown; b != nil {
		part := func(name string, uw float64) []string {
			return []string{name, phrase.Figure(uw), phrase.Share(uw, b.TotalUW)}
		}
		power.Text = "Glitches cause " + phrase.Share(b.GlitchUW, b.TotalUW) + " of it."
		power.Tables = []Table{
			{Left: []int{0}, Header: []string{"by cause", "uW", "share"}, Rows: [][]string{part("switching", b.SwitchingUW), part("internal", b.InternalUW), part("leakage", b.LeakageUW)}},
			{Left: []int{0}, Header: []string{"by place", "uW", "share"}, Rows: [][]string{part("clock", b.ClockUW), part("registers", b.RegistersUW), part("logic", b.LogicUW)}},
		}
	}
	power.Tables = append(power.Tables, nodes(g, "hottest node", g.Hottest(g.Order, hottest)))
	p.Sections = append(p.Sections, power)
	if len(g.Path) > 0 {
		p.Sections = append(p.Sections, Section{Title: "The critical path", Tables: []Table{nodes(g, "node", g.Path[max(0, len(g.Path)-drawn):])}})
	}
	picture, scene := Section{Title: "The circuit", Wide: true}, draw.Whole(g)
	if scene.Size() > drawn {
		picture.Title, scene = "The end of the critical path, with its side inputs", draw.Path(g, drawn/2)
	}
	scene.Gates = g.HasParts()
	picture.Pictures = []template.HTML{template.HTML(draw.SVG(scene))}
	p.Sections = append(p.Sections, picture)
}

func nodes(g *view.Graph, heading string, list []int) Table {
	t := Table{Left: []int{0, 1}, Header: []string{heading, "function", "toggles", "fanouts", phrase.Heading("power", g.PowerUnit), "share", phrase.Heading("arrival", g.DelayUnit)}}
	for _, n := range g.Summaries(list) {
		t.Rows = append(t.Rows, []string{n.Name, phrase.Shorten(n.Label, 60), phrase.Rate(n.Toggles), strconv.Itoa(n.Fanouts),
			phrase.Figure(n.Power), phrase.Share(n.Power, g.Power), phrase.Figure(n.Arrival)})
	}
	return t
}
