package draw

import (
	"slices"

	"aigsh/shell/internal/phrase"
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

func legendFor(scenes []Scene) (key legend) {
	some := func(is func(Scene) bool) bool { return slices.ContainsFunc(scenes, is) }
	if !scenes[0].Plain {
		key = legend{{"toggles a cycle, 0 to 0.5", drawHeatScale}, {"critical path", lineSample(criticalStyle()...)}}
	}
	if some(func(s Scene) bool { return s.Gates && !s.Plain && s.hasClocks() }) {
		key = append(key, legendEntry{"clock", lineSample(svg.Str("stroke", clockColour))})
	}
	if scenes[0].Arrivals {
		key = append(key, legendEntry{phrase.Heading("arrival", scenes[len(scenes)-1].Graph.DelayUnit), func(canvas *svg.Canvas, x, y float64) {
			canvas.Text(x+sampleWidth, y, svg.End, "@")
		}})
	}
	if some(func(s Scene) bool { return !s.Gates && s.hasAnds() }) {
		key = append(key, legendEntry{"inverted", func(canvas *svg.Canvas, x, y float64) {
			lineSample(svg.Str("stroke", svg.Grey), dashed)(canvas, x, y)
			drawBubble(canvas, x+sampleWidth-bubbleRadius, y, svg.Str("stroke", svg.Grey))
		}})
	}
	if some(func(s Scene) bool { return !s.Gates && s.Cut() }) {
		key = append(key, legendEntry{"more logic below", func(canvas *svg.Canvas, x, y float64) {
			drawStub(canvas, x+sampleWidth-stubLength/2, y-stubLength/2)
		}})
	}
	if some(func(s Scene) bool { return s.Gates && len(s.Nodes) < len(s.Graph.Order) }) {
		key = append(key, legendEntry{"from logic that is left out", lineSample(inked, dotted)})
	}
	for _, scene := range scenes {
		if len(scene.Marked) > 0 && !slices.ContainsFunc(key, func(e legendEntry) bool { return e.meaning == scene.Mark.meaning }) {
			key = append(key, legendEntry{scene.Mark.meaning, func(canvas *svg.Canvas, x, y float64) {
				canvas.Shape("circle", svg.Num("cx", x+sampleWidth-padding), svg.Num("cy", y), svg.Num("r", padding),
					svg.Str("fill", "none"), svg.Str("stroke", scene.Mark.colour), svg.Num("stroke-width", 3))
			}})
		}
	}
	return key
}

func lineSample(style ...svg.Attribute) func(*svg.Canvas, float64, float64) {
	return func(canvas *svg.Canvas, x, y float64) { canvas.Line(x, y, x+sampleWidth, y, style...) }
}

func (s Scene) hasClocks() bool {
	return slices.ContainsFunc(s.surroundings(), func(p view.Part) bool {
		return slices.ContainsFunc(p.In, func(pin view.Pin) bool {
			return pin.IsClock && (pin.From >= len(s.Graph.Nodes) || slices.Contains(s.Nodes, pin.From))
		})
	})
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
