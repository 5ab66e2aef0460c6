// Package plot draws a line of points on two axes, as SVG.
package plot

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"aigsh/internal/portable"
	"aigsh/shell/internal/svg"
)

// A Chart is one picture.
type Chart struct {
	Title          string
	XLabel, YLabel string
	Points         []Point // joined by a line, in their order
	Band           []Span  // a line too dense for marks, drawn beneath the points
	Levels         []Point // each a dashed line across the chart, at its Y and with its Label
	Width, Height  float64 // in pixels; 640 by 400 if zero
	Scatter        bool    // no line joins the points
	WholeX         bool    // X counts something, so its ticks are whole numbers
	FromZero       bool    // the Y axis starts at 0
}

// A Point is one mark.
type Point struct {
	X, Y    float64
	Label   string // written beside it
	Tooltip string // shown under the pointer, in place of its coordinates
}

// A Span sums up the values around one X: it is shaded from Low to High, with a line through Y.
type Span struct{ X, Low, Y, High float64 }

const colour = "#0072b2"

// The room around the axes, and the size of marks, in pixels.
const (
	left, right, top, bottom = 72, 24, 40, 48
	markRadius               = 4
	gap                      = 8
)

// SVG returns the chart as an SVG element.
func (c Chart) SVG() string {
	if c.Width == 0 || c.Height == 0 {
		c.Width, c.Height = 640, 400
	}
	var xs, ys []float64
	for _, p := range c.Points {
		xs, ys = append(xs, p.X), append(ys, p.Y)
	}
	for _, s := range c.Band {
		xs, ys = append(xs, s.X), append(ys, s.Low, s.High)
	}
	labels := 0.0
	for _, level := range c.Levels {
		ys, labels = append(ys, level.Y), max(labels, svg.TextWidth(level.Label))
	}
	if c.FromZero {
		ys = append(ys, 0)
	}
	x := newAxis(xs, left, c.Width-right-labels, c.WholeX)
	y := newAxis(ys, c.Height-bottom, top, false)

	canvas := svg.New(c.Width, c.Height)
	canvas.Text(left, top/2, svg.Start, c.Title, svg.Str("font-weight", "bold"))
	c.drawAxes(canvas, x, y)
	if len(c.Band) > 0 {
		c.drawBand(canvas, x, y)
	}
	c.drawLevels(canvas, x, y)
	if !c.Scatter {
		c.joinPoints(canvas, x, y)
	}
	c.markPoints(canvas, x, y)
	return canvas.Finish()
}

func (c Chart) drawAxes(canvas *svg.Canvas, x, y axis) {
	grid, grey := svg.Str("stroke", svg.Faint), svg.Str("fill", svg.Grey)
	for _, tick := range x.ticks {
		canvas.Line(x.at(tick), y.start, x.at(tick), y.end, grid)
		canvas.Text(x.at(tick), y.start+svg.FontSize, svg.Middle, x.label(tick), grey)
	}
	for _, tick := range y.ticks {
		canvas.Line(x.start, y.at(tick), x.end, y.at(tick), grid)
		canvas.Text(x.start-gap, y.at(tick), svg.End, y.label(tick), grey)
	}
	canvas.Text((x.start+x.end)/2, c.Height-svg.FontSize, svg.Middle, c.XLabel)
	canvas.Text(-(y.start+y.end)/2, svg.FontSize, svg.Middle, c.YLabel, svg.Str("transform", "rotate(-90)"))
}

func corner(x, y float64) string { return svg.Format(x) + "," + svg.Format(y) }

func (c Chart) drawBand(canvas *svg.Canvas, x, y axis) {
	outline, line := make([]string, 2*len(c.Band)), make([]string, len(c.Band))
	for i, s := range c.Band {
		line[i] = corner(x.at(s.X), y.at(s.Y))
		outline[i] = corner(x.at(s.X), y.at(s.High))
		outline[len(outline)-1-i] = corner(x.at(s.X), y.at(s.Low))
	}
	canvas.Shape("polygon", svg.Str("points", strings.Join(outline, " ")),
		svg.Str("fill", colour), svg.Str("stroke", colour), svg.Str("stroke-linejoin", "round"), svg.Str("opacity", "0.25"))
	canvas.Shape("polyline", svg.Str("points", strings.Join(line, " ")),
		svg.Str("fill", "none"), svg.Str("stroke", colour), svg.Str("stroke-linejoin", "round"))
}

// drawLevels writes the labels in the right margin.
func (c Chart) drawLevels(canvas *svg.Canvas, x, y axis) {
	for _, level := range c.Levels {
		canvas.Line(x.start, y.at(level.Y), x.end, y.at(level.Y), svg.Str("stroke", svg.Ink), svg.Str("stroke-dasharray", "5 4"))
		canvas.Text(x.end+gap, y.at(level.Y), svg.Start, level.Label)
	}
}

func (c Chart) joinPoints(canvas *svg.Canvas, x, y axis) {
	corners := make([]string, len(c.Points))
	for i, p := range c.Points {
		corners[i] = corner(x.at(p.X), y.at(p.Y))
	}
	canvas.Shape("polyline", svg.Str("points", strings.Join(corners, " ")),
		svg.Str("fill", "none"), svg.Str("stroke", colour), svg.Num("stroke-width", 2))
}

func (c Chart) markPoints(canvas *svg.Canvas, x, y axis) {
	radius := float64(markRadius)
	if c.Scatter {
		radius /= 2
	}
	for _, p := range c.Points {
		if p.Tooltip == "" {
			p.Tooltip = fmt.Sprintf("%.4g, %.4g", p.X, p.Y)
		}
		canvas.Open("circle", svg.Num("cx", x.at(p.X)), svg.Num("cy", y.at(p.Y)), svg.Num("r", radius), svg.Str("fill", colour))
		canvas.Tooltip(p.Tooltip)
		canvas.Close("circle")
		if p.Label == "" {
			continue
		}
		anchor, offset := svg.Start, gap*0.75
		if x.at(p.X)+svg.TextWidth(p.Label) > x.end {
			anchor, offset = svg.End, -offset
		}
		canvas.Text(x.at(p.X)+offset, y.at(p.Y)-gap, anchor, p.Label)
	}
}

// An axis maps values to pixels. It runs from its first tick to its last.
type axis struct {
	ticks      []float64
	decimals   int
	start, end float64
}

// newAxis covers the values with about five ticks, 1, 2 or 5 times a power of ten apart.
func newAxis(values []float64, start, end float64, whole bool) axis {
	const wantedSteps = 5
	low, high := 0.0, 1.0
	if len(values) > 0 {
		low, high = slices.Min(values), slices.Max(values)
	}
	if high-low <= 1e-9*math.Abs(high) {
		high = low + max(math.Abs(low)/10, 1e-3)
	}
	step := roundUp((high - low) / wantedSteps)
	if whole {
		step = max(step, 1)
	}
	a := axis{start: start, end: end, decimals: max(0, -portable.Decade(step))}
	for i := math.Floor(low / step); i <= math.Ceil(high/step); i++ {
		a.ticks = append(a.ticks, i*step)
	}
	return a
}

func roundUp(step float64) float64 {
	power := math.Pow10(portable.Decade(step))
	for _, factor := range []float64{1, 2, 5} {
		if step <= factor*power {
			return factor * power
		}
	}
	return 10 * power
}

func (a axis) at(value float64) float64 {
	low, high := a.ticks[0], a.ticks[len(a.ticks)-1]
	return a.start + float64((value-low)/(high-low)*(a.end-a.start))
}

func (a axis) label(tick float64) string { return strconv.FormatFloat(tick, 'f', a.decimals, 64) }
