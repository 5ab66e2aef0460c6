// Package grid interpolates between the points of a table, and continues in
// straight lines beyond them.
package grid

import "slices"

// Segment returns the first of the two points of an ascending axis that serve x.
func Segment(axis []float64, x float64) int {
	i := 0
	for i+2 < len(axis) && x >= axis[i+1] {
		i++
	}
	return i
}

// Union returns the points of two axes. It may return either of them.
func Union(a, b []float64) []float64 {
	if slices.Equal(a, b) {
		return a
	}
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

// Patch is the bilinear surface through four points of a table.
type Patch struct{ base, perX, perY, perXY float64 }

// Find returns the patch of a table that serves a point. Values has a row for each x.
func Find(xs, ys, values []float64, x, y float64) Patch {
	i, j := Segment(xs, x), Segment(ys, y)
	low, high := values[i*len(ys)+j:], values[(i+1)*len(ys)+j:]
	width, height := xs[i+1]-xs[i], ys[j+1]-ys[j]
	lowSlope, highSlope := (low[1]-low[0])/height, (high[1]-high[0])/height
	lowBase, highBase := low[0]-float64(lowSlope*ys[j]), high[0]-float64(highSlope*ys[j])
	perX, perXY := (highBase-lowBase)/width, (highSlope-lowSlope)/width
	return Patch{lowBase - float64(perX*xs[i]), perX, lowSlope - float64(perXY*xs[i]), perXY}
}

// At returns the figure at a point.
func (p *Patch) At(x, y float64) float64 {
	return p.base + float64(p.perY*y) + float64(p.PerX(y)*x)
}

// PerX returns the slope along x, which depends on y alone.
func (p *Patch) PerX(y float64) float64 { return p.perX + float64(p.perXY*y) }

// PerY returns the slope along y.
func (p *Patch) PerY(x float64) float64 { return p.perY + float64(p.perXY*x) }
