// Package plot draws points and lines on two axes, as SVG.
package plot

import (
	"fmt"
	"strings"

	"aigsh/shell/internal/svg"
)

// A Chart is one picture.
type Chart struct {
	Title          string
	XLabel, YLabel string
	Series         []Series
	Width, Height  float64 // in pixels; 640 by 400 if zero
	WholeX         bool    // X counts something, so its ticks are whole numbers
	FromZero       bool    // the Y axis starts at 0
}

// A Series is points of one colour. Those with a name appear in the legend.
type Series struct {
	Name   string
	Points []Point
	Joined bool // by a line, in their order
}

// A Point is one mark.
type Point struct {
	X, Y    float64
	Label   string // written beside it
	Tooltip string // shown under the pointer, in place of its coordinates
}

// These are from Okabe and Ito's palette, which colour-blind readers can tell apart.
var palette = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"}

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
	for _, series := range c.Series {
		for _, p := range series.Points {
			xs, ys = append(xs, p.X), append(ys, p.Y)
		}
	}
	if c.FromZero {
		ys = append(ys, 0)
	}
	x := newAxis(xs, left, c.Width-right, c.WholeX)
	y := newAxis(ys, c.Height-bottom, top, false)

	canvas := svg.New(c.Width, c.Height)
	canvas.Text(left, top/2, svg.Start, c.Title, svg.Str("font-weight", "bold"))
	c.drawAxes(canvas, x, y)
	legendEnd := c.Width - right
	for i, series := range c.Series {
		colour := palette[i%len(palette)]
		series.draw(canvas, x, y, colour)
		if series.Name != "" {
			canvas.Text(legendEnd, top/2, svg.End, "● "+series.Name, svg.Str("fill", colour))
			legendEnd -= svg.TextWidth("● "+series.Name) + gap
		}
	}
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

func (s Series) draw(canvas *svg.Canvas, x, y axis, colour string) {
	if s.Joined {
		corners := make([]string, len(s.Points))
		for i, p := range s.Points {
			corners[i] = svg.Format(x.at(p.X)) + "," + svg.Format(y.at(p.Y))
		}
		canvas.Shape("polyline", svg.Str("points", strings.Join(corners, " ")),
			svg.Str("fill", "none"), svg.Str("stroke", colour), svg.Num("stroke-width", 2))
	}
	for _, p := range s.Points {
		if p.Tooltip == "" {
			p.Tooltip = fmt.Sprintf("%.4g, %.4g", p.X, p.Y)
		}
		canvas.Open("circle", svg.Num("cx", x.at(p.X)), svg.Num("cy", y.at(p.Y)), svg.Num("r", markRadius), svg.Str("fill", colour))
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
