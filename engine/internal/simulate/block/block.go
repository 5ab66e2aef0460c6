// Package block simulates library cells on 1,024 samples at a time.
//
// Package vector serves long rows of two-input ANDs. Timed simulation and the
// search on cells instead take many short steps on cells of any function, so
// the rows here have one fixed size that two AVX-512 registers hold, or four of
// AVX2. Each kernel has a twin in plain Go.
package block

import (
	"math"
	"math/bits"

	"aigsh/engine/cells"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/internal/lists"
)

// The size of a Block.
const (
	Words = 16
	Bits  = 64 * Words
)

// Block holds one signal's value in each of Bits samples.
type Block [Words]uint64

// Filled returns the block whose every bit is value.
func Filled(value bool) (b Block) {
	for i := range b {
		b[i] = vector.Mask(value)
	}
	return b
}

// Ones counts the bits set.
func (b *Block) Ones() int { return vector.Ones(b[:]) }

// At returns the value in one sample.
func (b *Block) At(sample int) bool { return b[sample>>6]>>(sample&63)&1 != 0 }

// Differences counts the samples in which a and b differ.
func Differences(a, b *Block) int { return widest.differences(a, b) }

// Pins points at the values of a function's variables.
type Pins [cells.MaxInputs]*Block

// Function is a sum of products, or its complement, laid out for Eval.
type Function struct {
	literals []literal
	invert   uint64
}

type literal struct {
	invert    uint64
	pin       uint32
	endsACube uint32 // all ones, or 0
}

// Compile prepares a function, in the polarity that has fewer literals.
func Compile(function cells.Truth) Function {
	plain, opposite := truth.Table(function), make(truth.Table, len(function))
	opposite.Not(plain)
	switch {
	case plain.Is(truth.False):
		return Function{}
	case plain.Is(truth.True):
		return Function{invert: vector.Mask(true)}
	}
	direct, inverted := literalsOf(plain), literalsOf(opposite)
	if len(inverted) < len(direct) {
		return Function{inverted, vector.Mask(true)}
	}
	return Function{literals: direct}
}

// CompileWord is Compile for a function of one word, and is quicker. It takes the polarity that has fewer ones.
func CompileWord(isop *truth.ISOP, function truth.Word) Function {
	inverted := bits.OnesCount64(uint64(function)) > 32
	function = function.NotIf(inverted)
	return Function{literalsOfCubes(isop.CoverWord(function, function)), vector.Mask(inverted)}
}

func literalsOf(function truth.Table) []literal {
	var isop truth.ISOP
	cubes, _ := isop.Cover(function, function, 64*len(function))
	return literalsOfCubes(cubes)
}

func literalsOfCubes(cubes []truth.Cube) []literal {
	literals := make([]literal, 0, lists.Sum(cubes, truth.Cube.Literals))
	for _, cube := range cubes {
		for pin, inverted := range cube.All() {
			literals = append(literals, literal{invert: vector.Mask(inverted), pin: uint32(pin)})
		}
		literals[len(literals)-1].endsACube = math.MaxUint32
	}
	return literals
}

// Eval sets dst, which may be one of the pins, to the function of the pins.
func (f *Function) Eval(dst *Block, pins *Pins) { widest.eval(dst, pins, f.literals, f.invert) }

// Hold sets dst to the value on which all of wanted agree, and to previous in
// the samples where they do not. It returns how many bits of dst and previous
// differ. This is an inertial delay: only a value that lasts gets through.
func Hold(dst, previous *Block, wanted []Block) int {
	return widest.hold(dst, previous, &wanted[0], len(wanted))
}

// Follow keeps those of the candidates, which index rows, whose row is either
// equal or opposite to signal all over a set of samples.
func Follow(candidates []int32, rows []Block, set, signal *Block) []int32 {
	return candidates[:widest.follow(candidates, rows, set, signal)]
}

// Seen says which values a signal takes in some set of samples.
type Seen uint8

// The values seen.
const (
	SeenZero Seen = 1
	SeenOne  Seen = 2
	SeenBoth      = SeenZero | SeenOne
)

// Split parts a set of samples into those where by is 0 and those where it is
// 1, and says which values the signal takes in each half.
func Split(halves *[2]Block, set, by, signal *Block) (low, high Seen) {
	both := widest.split(halves, set, by, signal)
	return Seen(both & 3), Seen(both >> 2)
}

// instructionSet names one implementation of the kernels.
type instructionSet uint8

const (
	portable instructionSet = iota
	avx2
	avx512
)

var widest = detect()
