package sop

import (
	"slices"

	"aigsh/engine/internal/boolean/truth"
	"aigsh/engine/logic"
)

// FromCover returns cover as a Sum over the variables 0, 1, ...
func FromCover(cover logic.Cover) Sum {
	cubes := make([]Cube, cover.Len())
	store := make(Cube, 0, cover.NumLiterals())
	for i := range cubes {
		start := len(store)
		for v, value := range cover.Cube(i).Literals() {
			store = append(store, Var(v).Lit().NotIf(value == logic.Negative))
		}
		cubes[i] = slices.Clip(store[start:])
	}
	return NewSum(cubes...)
}

// FromColumns returns cover as a Sum over the variables that its columns stand for.
func FromColumns[V ~int32 | ~uint32](cover logic.Cover, vars []V) Sum {
	return FromCover(cover).Rename(func(column Var) Lit { return Var(vars[column]).Lit() })
}

// Cover returns f in positional notation, with a column for each of vars,
// which must ascend and include the support of f.
func (f Sum) Cover(vars []Var) logic.Cover {
	cover := logic.NewCover(len(vars))
	for _, c := range f {
		row := cover.Add()
		for _, l := range c {
			column, _ := slices.BinarySearch(vars, l.Var())
			if l.Inverted() {
				row.Set(column, logic.Negative)
			} else {
				row.Set(column, logic.Positive)
			}
		}
	}
	return cover
}

// FromISOP returns cubes as a cover of so many variables.
func FromISOP(vars int, cubes []truth.Cube) logic.Cover {
	cover := logic.NewCover(vars)
	for _, product := range cubes {
		cube := cover.Add()
		for v, inverted := range product.All() {
			cube.Set(v, logic.Positive)
			if inverted {
				cube.Set(v, logic.Negative)
			}
		}
	}
	return cover
}

// NodeOf returns a node with the shorter of the two covers of a function of its fanins.
func NodeOf(isop *truth.ISOP, fanins []logic.Signal, function truth.Word) logic.Node {
	inverted := len(fanins) > 0 && len(isop.CoverWord(^function, ^function)) < len(isop.CoverWord(function, function))
	function = function.NotIf(inverted)
	return logic.Node{Fanins: fanins, Cover: FromISOP(len(fanins), isop.CoverWord(function, function)), Inverted: inverted}
}
