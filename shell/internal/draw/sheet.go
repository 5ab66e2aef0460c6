package draw

import (
	"strings"

	"aigsh/shell/internal/svg"
)

// Lengths, in pixels.
const (
	margin        = 20
	captionHeight = 52
	legendHeight  = 44
	figureGap     = 40
	lineHeight    = 14
	padding       = 7
	bubbleRadius  = 3.5
	stubLength    = 9
)

// A figure is a drawing that has been laid out, with a caption of one or two lines.
type figure struct {
	caption       string
	width, height float64
	draw          func(canvas *svg.Canvas, left, top float64)
}

func (f figure) room() float64 {
	title, subtitle, _ := strings.Cut(f.caption, "\n")
	return max(f.width, 1.1*svg.TextWidth(title), svg.TextWidth(subtitle))
}

// A row is figures side by side, with their feet on one line.
type row struct {
	figures       []figure
	width, height float64
}

// sheet draws the figures over one legend: one under the other if stacked, and else in rows.
func sheet(key legend, stacked bool, figures ...figure) string {
	const mostInRow = 4
	var rows []row
	for i, f := range figures {
		if stacked || i%mostInRow == 0 {
			rows = append(rows, row{width: -figureGap})
		}
		r := &rows[len(rows)-1]
		*r = row{append(r.figures, f), r.width + figureGap + f.room(), max(r.height, f.height)}
	}
	width, height := key.width(), -float64(figureGap)
	for _, r := range rows {
		width, height = max(width, r.width), height+figureGap+captionHeight+r.height
	}
	if len(key) > 0 {
		height += legendHeight
	}
	canvas, top := svg.New(width+2*margin, height+2*margin), float64(margin)
	for _, r := range rows {
		r.draw(canvas, margin+half(width-r.width), top)
		top += captionHeight + r.height + figureGap
	}
	key.draw(canvas, margin+half(width-key.width()), margin+height-svg.FontSize/2)
	return canvas.Finish()
}

func (r row) draw(canvas *svg.Canvas, left, top float64) {
	for _, f := range r.figures {
		title, subtitle, _ := strings.Cut(f.caption, "\n")
		middle := left + half(f.room())
		canvas.Text(middle, top+svg.FontSize/2, svg.Middle, title, svg.Str("font-weight", "bold"))
		canvas.Text(middle, top+svg.FontSize/2+lineHeight+padding/2, svg.Middle, subtitle)
		f.draw(canvas, middle-half(f.width), top+captionHeight+r.height-f.height)
		left += f.room() + figureGap
	}
}

var dashed = svg.Str("stroke-dasharray", "4 3")

// drawBox draws a rectangle about its centre.
func drawBox(canvas *svg.Canvas, x, y, width, height float64, style ...svg.Attribute) {
	canvas.Shape("rect", append(style, svg.Num("x", x-half(width)), svg.Num("y", y-half(height)), svg.Num("width", width), svg.Num("height", height))...)
}

func drawDot(canvas *svg.Canvas, x, y, radius float64, fill string, style ...svg.Attribute) {
	canvas.Shape("circle", append(style, svg.Num("cx", x), svg.Num("cy", y), svg.Num("r", radius), svg.Str("fill", fill))...)
}

func drawBubble(canvas *svg.Canvas, x, y float64, style ...svg.Attribute) {
	drawDot(canvas, x, y, bubbleRadius, svg.Paper, style...)
}

func point(x, y float64) string { return svg.Format(x) + " " + svg.Format(y) }

// half is never fused with a sum; see internal/portable.
func half(x float64) float64 { return float64(x / 2) }
