package layout

import (
	"slices"

	"aigsh/internal/lists"
)

// A trunk is the upright line of a net in a channel, with the heights at which wires meet it from each side.
type trunk struct {
	*crossing
	left, right []float64
	top, bottom float64
	track       int
	x           float64
}

func newTrunk(c *crossing, left, right []float64) *trunk {
	all := slices.Concat(left, right)
	return &trunk{crossing: c, left: left, right: right, top: slices.Min(all), bottom: slices.Max(all)}
}

// route gives each column and each trunk its x, and draws the wires.
func (w *Wiring) route(columns int) {
	widths, channels := make([]float64, columns), make([][]*trunk, columns)
	for _, p := range w.parts {
		widths[p.Column] = max(widths[p.Column], p.Width)
	}
	w.eachCrossing(func(channel int, c *crossing) {
		isEmpty := func(t terminal) bool { return t.gap == 0 }
		c.left, c.right = slices.DeleteFunc(c.left, isEmpty), slices.DeleteFunc(c.right, isEmpty)
		if len(c.left)+len(c.right) > 1 {
			c.trunks = []*trunk{newTrunk(c, lists.Map(c.left, terminal.y), lists.Map(c.right, terminal.y))}
			channels[channel] = append(channels[channel], c.trunks[0])
		}
	})
	middles := make([]float64, columns)
	for column, trunks := range channels {
		middles[column] = w.Width + float64(widths[column]/2)
		w.Width += widths[column]
		if len(trunks) > 0 {
			w.Width = assignTracks(orderTrunks(trunks), w.Width)
		}
	}
	for i, p := range w.parts {
		w.At[i].X = middles[p.Column] - float64(widths[p.Column]/2)
		if len(p.In) == 0 {
			w.At[i].X += widths[p.Column] - p.Width
		}
	}
	w.eachCrossing(func(channel int, c *crossing) {
		if c.trunks != nil {
			w.drawCrossing(c, middles[channel], middles[min(channel+1, columns-1)])
		}
	})
}

// precedes reports whether t must lie left of u, or else a wire of each would run along the same line.
func (t *trunk) precedes(u *trunk) bool {
	return t != u && slices.ContainsFunc(t.left, func(y float64) bool { return slices.Contains(u.right, y) })
}

// crossings counts those with u, if t lies left of it.
func (t *trunk) crossings(u *trunk) int {
	return lists.Count(t.right, u.spans) + lists.Count(u.left, t.spans)
}

func (t *trunk) spans(y float64) bool { return t.top <= y && y <= t.bottom }

// orderTrunks sorts the trunks from left to right, taking next the one that loses fewest crossings by it. If each
// must come after another, as where two wires trade places, one is split in two (Deutsch's dogleg, 1976).
func orderTrunks(trunks []*trunk) (ordered []*trunk) {
	waits, loss := make([]int, len(trunks)), make([]int, len(trunks))
	weigh := func(u *trunk, sign int) {
		for i, t := range trunks {
			if t != nil && t.top <= u.bottom && u.top <= t.bottom {
				loss[i] += sign * (t.crossings(u) - u.crossings(t))
				if u.precedes(t) {
					waits[i] += sign
				}
			}
		}
	}
	for _, u := range trunks {
		weigh(u, 1)
	}
	var tails []*trunk
	var steps []float64
	for range trunks {
		best := -1
		for i, t := range trunks {
			if t != nil && (best < 0 || min(waits[i], 1) < min(waits[best], 1) || min(waits[i], 1) == min(waits[best], 1) && loss[i] < loss[best]) {
				best = i
			}
		}
		t := trunks[best]
		trunks[best] = nil
		weigh(t, -1)
		if waits[best] > 0 && len(t.left) == 0 { // nothing waits for it
			tails = append(tails, t)
			continue
		}
		if waits[best] > 0 {
			step := onGrid(float64((t.top+t.bottom)/2)-Grid/2) + Grid/2
			for slices.Contains(steps, step) {
				step += Grid
			}
			t.trunks = []*trunk{newTrunk(t.crossing, t.left, []float64{step}), newTrunk(t.crossing, []float64{step}, t.right)}
			t, tails, steps = t.trunks[0], append(tails, t.trunks[1]), append(steps, step)
		}
		ordered = append(ordered, t)
	}
	return append(ordered, tails...)
}

// assignTracks moves each trunk as far left as those before it allow, and returns where the channel ends.
func assignTracks(trunks []*trunk, start float64) (end float64) {
	end = start + Grid
	for i, t := range trunks {
		if t.top == t.bottom { // a straight wire needs none
			t.x = start + Grid/2
			continue
		}
		for _, u := range trunks[:i] {
			if t.top < u.bottom+Grid && u.top < t.bottom+Grid && u.top < u.bottom {
				t.track = max(t.track, u.track+1)
			}
		}
		t.x = start + float64(Grid*float64(t.track+1))
		end = max(end, t.x+Grid)
	}
	return end
}

// drawCrossing takes the wires that pass through the columns on both sides as far as their middles.
func (w *Wiring) drawCrossing(c *crossing, leftMiddle, rightMiddle float64) {
	wire := &w.Wires[c.net]
	line := func(x1, y1, x2, y2 float64) { wire.Lines = append(wire.Lines, [2]Point{{x1, y1}, {x2, y2}}) }
	first, last := c.trunkOn(true), c.trunkOn(false)
	for _, t := range c.left {
		x := leftMiddle
		if t.part >= 0 {
			x = w.At[t.part].X + w.parts[t.part].Width
		}
		line(x, t.y(), first.x, t.y())
	}
	for _, t := range c.right {
		x := rightMiddle
		if t.part >= 0 {
			x = w.At[t.part].X
		}
		line(last.x, t.y(), x, t.y())
	}
	if first != last {
		line(first.x, first.right[0], last.x, first.right[0])
	}
	for _, t := range c.trunks {
		if t.top == t.bottom {
			continue
		}
		line(t.x, t.top, t.x, t.bottom)
		heights := slices.Sorted(slices.Values(slices.Concat(t.left, t.right)))
		for _, y := range slices.Compact(heights[1 : len(heights)-1]) {
			wire.Dots = append(wire.Dots, Point{t.x, y})
		}
	}
}
