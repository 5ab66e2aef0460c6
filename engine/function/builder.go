package function

import (
	"fmt"

	"aigsh/engine/aig"
	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/sopedit/boolnet"
	"aigsh/engine/logic"
	"aigsh/internal/lists"
)

// A literal is a signal, or its complement.
type literal struct {
	signal   logic.Signal
	inverted bool
}

func (l literal) notIf(invert bool) literal { return literal{l.signal, l.inverted != invert} }

// A builder makes a logic network with no node twice, and none that only copies or reads a constant.
type builder struct {
	logic.Network
	made map[string]logic.Signal
	one  logic.Signal
}

func newBuilder(like *aig.Network) *builder {
	b := &builder{Network: logic.Network{Boundary: like.Boundary}, made: map[string]logic.Signal{}}
	b.one = b.Add(logic.Node{Cover: logic.CoverOf(0, "")})
	return b
}

func (b *builder) product(factors ...literal) literal { return b.sum([][]literal{factors}) }

func (b *builder) sum(products [][]literal) literal {
	var cubes []sop.Cube
	for _, factors := range products {
		var lits []sop.Lit
		isZero := false
		for _, factor := range factors {
			if factor.signal != b.one {
				lits = append(lits, sop.Var(factor.signal).Lit().NotIf(factor.inverted))
			}
			isZero = isZero || factor == literal{b.one, true}
		}
		if cube, possible := sop.NewCube(lits...); possible && !isZero {
			cubes = append(cubes, cube)
		}
	}
	switch sum := sop.NewSum(cubes...); sum.Literals() {
	case 0:
		return literal{b.one, len(sum) == 0}
	case 1:
		return literal{logic.Signal(sum[0][0].Var()), sum[0][0].Inverted()}
	default:
		return literal{signal: b.node(sum)}
	}
}

func (b *builder) node(sum sop.Sum) logic.Signal {
	key := fmt.Sprint(sum)
	if _, made := b.made[key]; !made {
		support := sum.Support()
		fanins := lists.Map(support, func(v sop.Var) logic.Signal { return logic.Signal(v) })
		b.made[key] = b.Add(logic.Node{Fanins: fanins, Cover: sum.Cover(support)})
	}
	return b.made[key]
}

// plain returns a signal that equals l.
func (b *builder) plain(l literal) logic.Signal {
	if !l.inverted {
		return l.signal
	}
	return b.node(sop.Sum{{sop.Var(l.signal).Lit().Not()}})
}

// finish lets the sinks read through inverters, and drops what none needs.
func (b *builder) finish() *logic.Network {
	n := boolnet.Open(&b.Network)
	for _, v := range n.Nodes() {
		if sum := n.Function(v).Sum; sum.Literals() == 1 {
			n.Replace(v, sum[0][0])
		}
	}
	return n.Network()
}
