package logic

import (
	"iter"
	"math/bits"
)

// Value says how a variable appears in a cube: as the set of values that
// the cube allows it, which is Espresso's positional notation.
type Value uint8

// The ways in which a variable can appear.
const (
	Negative Value = 1 // allows 0
	Positive Value = 2 // allows 1
	Absent   Value = 3 // allows both
)

const (
	varsPerWord = 32
	lowBits     = 0x5555555555555555
)

// Cube is a product of literals, two bits a variable. Unused bits are 1.
type Cube []uint64

// Get returns how variable v appears.
func (c Cube) Get(v int) Value { return Value(c[v/varsPerWord] >> (2 * (v % varsPerWord)) & 3) }

// Set changes how variable v appears.
func (c Cube) Set(v int, value Value) {
	word, shift := &c[v/varsPerWord], 2*(v%varsPerWord)
	*word = *word&^(3<<shift) | uint64(value)<<shift
}

// Literals yields the variables that appear, in order, and how.
func (c Cube) Literals() iter.Seq2[int, Value] {
	return func(yield func(int, Value) bool) {
		for i, word := range c {
			for present := (word ^ word>>1) & lowBits; present != 0; present &= present - 1 {
				shift := bits.TrailingZeros64(present)
				if !yield(i*varsPerWord+shift/2, Value(word>>shift&3)) {
					return
				}
			}
		}
	}
}

// Cover is a sum of cubes. With no cubes it is 0; a cube with no literals is 1.
// The zero Cover is the constant 0 of no variables.
type Cover struct {
	vars  int
	words []uint64
}

// NewCover returns an empty cover of that many variables.
func NewCover(vars int) Cover { return Cover{vars: vars} }

// CoverOf returns the cover with these rows, each written as in a PLA with
// 0, 1 and - for its variables.
func CoverOf(vars int, rows ...string) Cover {
	cover := NewCover(vars)
	for _, row := range rows {
		cube := cover.Add()
		for v := range len(row) {
			switch row[v] {
			case '0':
				cube.Set(v, Negative)
			case '1':
				cube.Set(v, Positive)
			}
		}
	}
	return cover
}

func (c Cover) stride() int { return max(1, (c.vars+varsPerWord-1)/varsPerWord) }

// Vars returns the number of variables.
func (c Cover) Vars() int { return c.vars }

// Len returns the number of cubes.
func (c Cover) Len() int { return len(c.words) / c.stride() }

// Cube returns cube i, which shares the cover's memory.
func (c Cover) Cube(i int) Cube {
	n := c.stride()
	return c.words[i*n : (i+1)*n : (i+1)*n]
}

// Add appends a cube with no literals and returns it, to be filled in
// before the next is added.
func (c *Cover) Add() Cube {
	for range c.stride() {
		c.words = append(c.words, ^uint64(0))
	}
	return c.Cube(c.Len() - 1)
}

// NumLiterals counts the literals of all cubes.
func (c Cover) NumLiterals() int {
	count := 0
	for _, word := range c.words {
		count += bits.OnesCount64((word ^ word>>1) & lowBits)
	}
	return count
}

// AppendRow appends cube i to row as a PLA writes it.
func (c Cover) AppendRow(row []byte, i int) []byte {
	cube := c.Cube(i)
	for v := range c.vars {
		row = append(row, "?01-"[cube.Get(v)])
	}
	return row
}

// Spread returns the same cubes over so many variables, with variable v moved
// to columns[v].
func (c Cover) Spread(vars int, columns []Signal) Cover {
	wide := NewCover(vars)
	for i := range c.Len() {
		cube := wide.Add()
		for v, value := range c.Cube(i).Literals() {
			cube.Set(int(columns[v]), value)
		}
	}
	return wide
}

// Gather undoes Spread: it returns the same cubes over only the variables that
// appear in them, and says which those are.
func (c Cover) Gather() (narrow Cover, columns []Signal) {
	moved := make([]Signal, c.vars)
	for i := range c.Len() {
		for v := range c.Cube(i).Literals() {
			moved[v] = 1
		}
	}
	for v, appears := range moved {
		if appears != 0 {
			moved[v], columns = Signal(len(columns)), append(columns, Signal(v))
		}
	}
	return c.Spread(len(columns), moved), columns
}
