package layout

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomParts has wires that run both ways, nets with no driver, and nets with two.
func randomParts(rng *rand.Rand, nets int) (parts []Part) {
	for i := range nets {
		p := Part{Column: rng.IntN(5), Width: 20 + 40*rng.Float64(), Height: 56, FreeOutputs: i%2 == 0, Out: []Pin{{Net: i}}}
		if rng.IntN(5) == 0 {
			p.Out = append(p.Out, Pin{rng.IntN(nets+2) - 1, 2 * Grid})
		}
		for pin := 0; p.Column > 0 && pin < 3; pin++ {
			p.In = append(p.In, Pin{rng.IntN(nets+2) - 1, float64(2 * Grid * (pin - 1))})
		}
		parts = append(parts, p)
	}
	return parts
}

func touch(a, b [2]Point) bool {
	const near = 1e-6
	overlap := func(a0, a1, b0, b1 float64) bool {
		return max(min(a0, a1), min(b0, b1)) <= min(max(a0, a1), max(b0, b1))+near
	}
	return overlap(a[0].X, a[1].X, b[0].X, b[1].X) && overlap(a[0].Y, a[1].Y, b[0].Y, b[1].Y)
}

func (w Wire) holds(p Point) bool {
	return slices.ContainsFunc(w.Lines, func(line [2]Point) bool { return touch(line, [2]Point{p, p}) })
}

func (w Wire) isInOnePiece() bool {
	rest := slices.Clone(w.Lines)
	for reached := rest[:min(1, len(rest)):min(1, len(rest))]; len(reached) > 0; {
		frontier := slices.Clone(reached)
		reached = nil
		rest = slices.DeleteFunc(rest, func(line [2]Point) bool {
			isNext := slices.ContainsFunc(frontier, func(other [2]Point) bool { return touch(line, other) })
			if isNext {
				reached = append(reached, line)
			}
			return isNext
		})
	}
	return len(rest) == 0
}

func TestASchematicShowsJustTheConnectionsThatThereAre(t *testing.T) {
	for seed := range uint64(40) {
		nets := 4 + int(seed)/2
		parts := randomParts(rand.New(rand.NewPCG(seed, 1)), nets)
		w := Connect(parts, nets+1)
		for net, wire := range w.Wires {
			if !wire.isInOnePiece() {
				t.Fatalf("seed %d: net %d is in pieces", seed, net)
			}
			for _, line := range wire.Lines {
				for other := range w.Wires {
					if other != net && (w.Wires[other].holds(line[0]) || w.Wires[other].holds(line[1])) {
						t.Fatalf("seed %d: a line of net %d ends on net %d", seed, net, other)
					}
				}
				for i, p := range parts {
					at := w.At[i]
					if touch(line, [2]Point{{at.X + 1, at.Y - p.Height/2}, {at.X + p.Width - 1, at.Y + p.Height/2}}) {
						t.Fatalf("seed %d: net %d runs through part %d", seed, net, i)
					}
				}
			}
		}
		for i, p := range parts {
			for j, q := range parts[:i] {
				if p.Column == q.Column && math.Abs(w.At[i].Y-w.At[j].Y) < p.Height {
					t.Fatalf("seed %d: parts %d and %d overlap", seed, i, j)
				}
			}
			for pin, in := range p.In {
				if in.Net < 0 || in.Net >= nets {
					continue
				}
				corners := w.Route(in.Net, 0, i, pin)
				for k, corner := range corners {
					if last := corners[max(k-1, 0)]; !w.Wires[in.Net].holds(corner) || last.X != corner.X && last.Y != corner.Y {
						t.Fatalf("seed %d: the way to part %d leaves its wire: %v", seed, i, corners)
					}
				}
			}
		}
	}
}
