package gating

import (
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
	"aigsh/internal/portable"
)

const (
	signalsScanned = 250
	cubeLiterals   = 4
	refinements    = 12 // counter-examples to one search
	leastIdle      = 0.02
)

// A cube is signals that, when they are all 1, leave some registers with no need of the clock.
type cube []aig.Lit

// signalsOf lists the literals from which to make cubes for some registers.
func (c *circuit) signalsOf(registers ...*register) (lits []aig.Lit) {
	const mostRoots = 32
	var roots []aig.Lit
	for i := 0; i < len(registers); i += 1 + len(registers)/mostRoots {
		r := registers[i]
		roots = append(roots, r.data)
		if r.care != aig.True && c.suits(r.care, r) && !slices.Contains(lits, r.care.Not()) {
			roots, lits = append(roots, r.care), append(lits, r.care.Not())
		}
	}
	for _, id := range c.nearest(signalsScanned+2*len(roots), roots...) {
		if c.suits(id.Lit(), registers[0]) {
			lits = append(lits, id.Lit(), id.Lit().Not())
		}
	}
	return lits
}

// idleCube returns a proved cube that holds in much of wanted, and never where need does; or nil.
func (c *circuit) idleCube(need, wanted aig.Lit, signals []aig.Lit) cube {
	for range refinements {
		found := c.guessCube(c.values(need), wanted, signals)
		if found == nil || c.ctx.Err() != nil {
			return nil
		}
		if c.never(append(slices.Clone(found), need)...) {
			return found
		}
	}
	return nil
}

// guessCube keeps adding the literal that excludes the most of need for the least of wanted.
func (c *circuit) guessCube(need row, wanted aig.Lit, signals []aig.Lit) (found cube) {
	const doubt = 0.01
	left, kept := need, c.values(wanted)
	for len(found) == 0 || left != (row{}) {
		count, chance := vector.Ones(left[:]), kept.probability()
		best, bestScore := aig.False, 0.0
		for _, l := range signals {
			rest := c.within(&left, l)
			excluded := float64(count-vector.Ones(rest[:])) / float64(max(count, 1))
			if count == 0 {
				excluded = 1
			}
			if excluded == 0 || len(found) == cubeLiterals-1 && excluded < 1 {
				continue
			}
			still := c.within(&kept, l)
			if p := still.probability(); p >= leastIdle {
				if score := excluded * excluded / (doubt + portable.Log(chance/p)); score > bestScore {
					best, bestScore = l, score
				}
			}
		}
		if best == aig.False {
			return nil
		}
		found, left, kept = append(found, best), c.within(&left, best), c.within(&kept, best)
	}
	return c.trim(found, &need)
}

// trim drops the literals that later ones have made needless.
func (c *circuit) trim(found cube, need *row) cube {
	for i := 0; i < len(found) && len(found) > 1; i++ {
		rest, left := slices.Delete(slices.Clone(found), i, i+1), *need
		for _, l := range rest {
			left = c.within(&left, l)
		}
		if left == (row{}) {
			found, i = rest, i-1
		}
	}
	slices.Sort(found)
	return found
}
