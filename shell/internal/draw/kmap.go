package draw

import (
	"strings"

	"aigsh/internal/lists"
	"aigsh/shell/internal/svg"
)

// A KMap is a Karnaugh map to draw.
type KMap struct {
	Caption                 string
	Down, Across            []string // the names of the inputs
	RowLabels, ColumnLabels []string
	Rows                    []string // a symbol for each square
	Loops                   []Loop
}

// A Loop is a product, with the rows and the columns in which it is 1.
type Loop struct {
	Product       string
	Rows, Columns []bool
}

const square = 44

// KMaps draws maps side by side.
func KMaps(maps ...KMap) string {
	var key legend
	for _, symbol := range [][2]string{{"-", "don't care"}, {"s", "never occurs"}, {"o", "never shows"}} {
		if lists.Count(maps, func(m KMap) bool { return strings.Contains(strings.Join(m.Rows, ""), symbol[0]) }) > 0 {
			key = append(key, legendEntry{symbol[1], func(canvas *svg.Canvas, x, y float64) { drawSquare(canvas, x+sampleWidth-9, y, 18, symbol[0]) }})
		}
	}
	return sheet(key, false, lists.Map(maps, KMap.figure)...)
}

func drawSquare(canvas *svg.Canvas, x, y, size float64, symbol string) {
	fill := svg.Paper
	if symbol != "0" && symbol != "1" {
		fill = sinkFill
	}
	drawBox(canvas, x, y, size, size, svg.Str("fill", fill), inked)
	canvas.Text(x, y, svg.Middle, symbol)
}

func (m KMap) figure() figure {
	const corner, head, productPitch = 26, 40, 20
	down, across := strings.Join(m.Down, " "), strings.Join(m.Across, " ")
	side := svg.TextWidth(down) + corner
	width, height := float64(square*float64(len(m.ColumnLabels))), float64(square*float64(len(m.Rows)))
	room := max(width, svg.TextWidth(across))
	for _, loop := range m.Loops {
		room = max(room, svg.TextWidth(loop.Product)+corner)
	}
	return figure{m.Caption, side + room, head + height + float64(productPitch*(float64(len(m.Loops))+0.5)), func(canvas *svg.Canvas, left, top float64) {
		x, y := left+side, top+head
		canvas.Line(x, y, x-corner, y-corner, inked)
		canvas.Text(x-corner+1.5*padding, y-corner-padding/2, svg.Start, across)
		canvas.Text(x-corner+padding/2, y-padding, svg.End, down)
		middle := func(start float64, place int) float64 { return start + float64(square*(float64(place)+0.5)) }
		for column, label := range m.ColumnLabels {
			canvas.Text(middle(x, column), y-1.5*padding, svg.Middle, label, svg.Str("fill", svg.Grey))
		}
		for row, symbols := range m.Rows {
			canvas.Text(x-padding, middle(y, row), svg.End, m.RowLabels[row], svg.Str("fill", svg.Grey))
			for column, symbol := range symbols {
				drawSquare(canvas, middle(x, column), middle(y, row), square, string(symbol))
			}
		}
		for i, loop := range m.Loops {
			colour := patchColours[i%len(patchColours)]
			style := []svg.Attribute{svg.Str("fill", colour), svg.Num("fill-opacity", 0.15), svg.Str("stroke", colour), svg.Num("stroke-width", 2)}
			// The inner picture cuts off what runs past the edges.
			canvas.Open("svg", svg.Num("x", x-padding/2), svg.Num("y", y-padding/2), svg.Num("width", width+padding), svg.Num("height", height+padding))
			loop.draw(canvas, float64(3+2*(i%4)), style)
			canvas.Close("svg")
			at := y + height + float64(productPitch*float64(i+1))
			drawBox(canvas, x+padding, at, 2*padding, svg.FontSize, append(style, svg.Num("rx", 4))...)
			canvas.Text(x+corner-padding/2, at, svg.Start, loop.Product)
		}
	}}
}

func (l Loop) draw(canvas *svg.Canvas, inset float64, style []svg.Attribute) {
	for _, rows := range runsOf(l.Rows) {
		for _, columns := range runsOf(l.Columns) {
			x, y := half(padding+columns[0]+columns[1]), half(padding+rows[0]+rows[1])
			drawBox(canvas, x, y, columns[1]-columns[0]-2*inset, rows[1]-rows[0]-2*inset, append(style, svg.Num("rx", 12))...)
		}
	}
}

// runsOf returns where each run of squares begins and ends. One that wraps round goes on past the edge.
func runsOf(taken []bool) (runs [][2]float64) {
	for i, is := range taken {
		if is && (i == 0 || !taken[i-1]) {
			runs = append(runs, [2]float64{float64(square * i)})
		}
		if is {
			runs[len(runs)-1][1] = float64(square * (i + 1))
		}
	}
	if len(runs) > 1 && taken[0] && taken[len(taken)-1] {
		runs[0][0] -= square
		runs[len(runs)-1][1] += square
	}
	return runs
}
