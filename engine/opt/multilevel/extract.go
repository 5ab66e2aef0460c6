package multilevel

import (
	"cmp"
	"context"
	"slices"

	"aigsh/engine/internal/boolean/sop"
	"aigsh/engine/internal/sopedit/boolnet"
	"aigsh/engine/internal/sopedit/fastx"
	"aigsh/engine/logic"
)

// ExtractOptions tunes the three ways of extracting common divisors.
type ExtractOptions struct {
	Options
	ZeroGain bool // also extract divisors that gain nothing
	// Threshold is how many literals a kernel or a cube must save, and more. For power, a literal
	// is one of the average source. FastExtract has none.
	Threshold int
}

// applyExtraction runs a way of extracting, which returns its number of divisors, and tidies up.
func (o ExtractOptions) applyExtraction(ctx context.Context, net *logic.Network, extract func(*boolnet.Net) int) (*logic.Network, Report, error) {
	return o.apply(ctx, net, func(ctx context.Context, n *boolnet.Net) int {
		defer sweep(ctx, n)
		if o.KeepDepth {
			return keepingDepth(ctx, n, extract)
		}
		return extract(n)
	})
}

// FastExtract makes nodes of the most valuable divisors among those of two
// literals or two small cubes, and their complements.
func FastExtract(ctx context.Context, net *logic.Network, opt ExtractOptions) (*logic.Network, Report, error) {
	return opt.applyExtraction(ctx, net, func(n *boolnet.Net) int {
		return fastx.Run(ctx, n, fastx.Options{ZeroGain: opt.ZeroGain})
	})
}

// ExtractKernels makes nodes of the most valuable kernels, and intersections
// of kernels.
func ExtractKernels(ctx context.Context, net *logic.Network, opt ExtractOptions) (*logic.Network, Report, error) {
	return opt.applyExtraction(ctx, net, func(n *boolnet.Net) int { return extract(ctx, n, kernelDivisors, opt) })
}

// ExtractCubes makes nodes of the most valuable cubes that several cubes share.
func ExtractCubes(ctx context.Context, net *logic.Network, opt ExtractOptions) (*logic.Network, Report, error) {
	return opt.applyExtraction(ctx, net, func(n *boolnet.Net) int { return extract(ctx, n, cubeDivisors, opt) })
}

// extract works in rounds. Each lists the candidates and takes them best first,
// putting one back in line if those taken before have lowered its value.
func extract(ctx context.Context, n *boolnet.Net, list func(context.Context, *boolnet.Net) []sop.Sum, opt ExtractOptions) (extracted int) {
	least := float64(float64(opt.Threshold)*averageSourceWeight(n)) + tolerance
	if opt.ZeroGain {
		least -= 2 * tolerance
	}
	for before := -1; extracted > before && ctx.Err() == nil; {
		before = extracted
		var line []candidate
		for _, divisor := range list(ctx, n) {
			if c := appraise(n, divisor); c.worth(least) && ctx.Err() == nil {
				line = append(line, c)
			}
		}
		slices.SortStableFunc(line, byValue)
		for len(line) > 0 && ctx.Err() == nil {
			c := appraise(n, line[len(line)-1].divisor)
			line = line[:len(line)-1]
			if !c.worth(least) {
				continue
			}
			if len(line) > 0 && c.value < line[len(line)-1].value {
				place, _ := slices.BinarySearchFunc(line, c, byValue)
				line = slices.Insert(line, place, c)
				continue
			}
			c.extract(n)
			extracted++
		}
	}
	return extracted
}

// A candidate is a divisor with the places where it divides.
type candidate struct {
	divisor   sop.Sum
	users     []sop.Var
	coKernels []sop.Cube // the cubes of all quotients
	value     float64
}

func byValue(a, b candidate) int { return cmp.Compare(a.value, b.value) }

// worth reports whether c gains enough. A divisor that is the whole of its
// only user never does: extracting it would just rename that node.
func (c candidate) worth(least float64) bool {
	return c.value > least && (len(c.coKernels) > 1 || len(c.coKernels) == 1 && len(c.coKernels[0]) > 0 && len(c.divisor) > 1)
}

func appraise(n *boolnet.Net, divisor sop.Sum) candidate {
	c := candidate{divisor: divisor}
	for _, user := range readersOfAll(n, divisor.Support()) {
		if quotient, _ := n.Function(user).Sum.Divide(divisor); len(quotient) > 0 {
			c.users, c.coKernels = append(c.users, user), append(c.coKernels, quotient...)
		}
	}
	if len(c.users) > 0 && n.ByPower() {
		c.value = c.powerValue(n)
	} else if len(c.users) > 0 {
		c.value = c.literalValue(nil, 1)
	}
	return c
}

// literalValue prices the literals that extraction saves. With R co-kernels
// and P cubes in the divisor, it is no longer written R times but once, and
// each co-kernel not P times but once; R literals of the new node come in.
func (c candidate) literalValue(weight sop.Weight, newLiteral float64) float64 {
	r, p := float64(len(c.coKernels)), float64(len(c.divisor))
	return float64((r-1)*weight.Sum(c.divisor)) + float64((p-1)*weight.Sum(c.coKernels)) - float64(r*newLiteral)
}

// powerValue prices the literals by their toggles, and adds the toggles of the
// cubes that go less those of the cubes that come.
func (c candidate) powerValue(n *boolnet.Net) float64 {
	value := c.literalValue(n.Weight(), n.WeightOf(c.divisor))
	for _, d := range c.divisor {
		value -= n.WeightOf(sop.Sum{d})
	}
	for _, q := range c.coKernels {
		products := sop.Sum{q}.Times(c.divisor)
		for _, product := range products {
			value += n.WeightOf(sop.Sum{product})
		}
		value -= n.WeightOf(products)
	}
	return value
}

func (c candidate) extract(n *boolnet.Net) {
	v := n.Add(boolnet.Function{Sum: c.divisor})
	for _, user := range c.users {
		if f := n.Function(user); n.IsNode(user) {
			f.Sum, _ = substitute(f.Sum, c.divisor, v.Lit())
			n.Set(user, f)
		}
	}
}
