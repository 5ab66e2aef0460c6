package draw

import (
	"slices"

	"aigsh/shell/internal/svg"
	"aigsh/shell/internal/view"
)

// A legend is a row of samples, each with its meaning.
type legend []legendEntry

type legendEntry struct {
	meaning string
	sample  func(canvas *svg.Canvas, x, y float64) // from x to x+sampleWidth
}

const sampleWidth, entryGap = 36, 14

func legendFor(scenes []Scene) legend {
	key := legend{
		{"toggles a cycle, 0 to 0.5", drawHeatScale},
		{"critical path", func(canvas *svg.Canvas, x, y float64) { canvas.Line(x, y, x+sampleWidth, y, criticalStyle()...) }},
	}
	if slices.ContainsFunc(scenes, Scene.hasAnds) {
		key = append(key, legendEntry{"inverted", func(canvas *svg.Canvas, x, y float64) {
			canvas.Line(x, y, x+sampleWidth, y, svg.Str("stroke", svg.Grey), dashed)
			drawBubble(canvas, x+sampleWidth-bubbleRadius, y, svg.Str("stroke", svg.Grey))
		}})
	}
	if slices.ContainsFunc(scenes, Scene.Cut) {
		key = append(key, legendEntry{"more logic below", func(canvas *svg.Canvas, x, y float64) {
			drawStub(canvas, x+sampleWidth-stubLength/2, y-stubLength/2)
		}})
	}
	for _, scene := range scenes {
		if len(scene.Marked) > 0 {
			key = append(key, legendEntry{scene.Mark.meaning, func(canvas *svg.Canvas, x, y float64) {
				canvas.Shape("circle", svg.Num("cx", x+sampleWidth-padding), svg.Num("cy", y), svg.Num("r", padding),
					svg.Str("fill", "none"), svg.Str("stroke", scene.Mark.colour), svg.Num("stroke-width", 3))
			}})
		}
	}
	return key
}

func (s Scene) hasAnds() bool {
	return slices.ContainsFunc(s.Nodes, func(node int) bool { return s.Graph.Nodes[node].Kind == view.And })
}

func drawHeatScale(canvas *svg.Canvas, x, y float64) {
	const swatches = 6
	box := func(x, width float64, style ...svg.Attribute) {
		canvas.Shape("rect", append(style, svg.Num("x", x), svg.Num("y", y-svg.FontSize/2), svg.Num("width", width), svg.Num("height", svg.FontSize))...)
	}
	for i := range swatches {
		box(x+float64(i)*sampleWidth/swatches, sampleWidth/swatches, svg.Str("fill", heat(hottestToggles*float64(i)/(swatches-1))))
	}
	box(x, sampleWidth, svg.Str("fill", "none"), svg.Str("stroke", svg.Grey))
}

func (e legendEntry) width() float64 { return sampleWidth + padding + svg.TextWidth(e.meaning) }

func (key legend) width() float64 {
	width := -float64(entryGap)
	for _, entry := range key {
		width += entry.width() + entryGap
	}
	return width
}

func (key legend) draw(canvas *svg.Canvas, x, y float64) {
	for _, entry := range key {
		entry.sample(canvas, x, y)
		canvas.Text(x+sampleWidth+padding, y, svg.Start, entry.meaning, svg.Str("fill", svg.Grey))
		x += entry.width() + entryGap
	}
}
