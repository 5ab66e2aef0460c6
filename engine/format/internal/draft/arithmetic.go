package draft

import (
	"math/big"
	"slices"

	"aigsh/internal/lists"
)

// These build a plain structure for each operator, on words of equal width whose bits
// go from the right. Constant bits fold away, which is also how parameters are computed.

// Complement inverts each bit.
func Complement(a []Lit) []Lit {
	return lists.Map(a, Lit.Not)
}

// Differ returns a ^ b, or its complement.
func (d *Draft) Differ(a, b []Lit, invert bool) []Lit {
	bits := make([]Lit, len(a))
	for i := range bits {
		bits[i] = d.Xor(a[i], b[i]).NotIf(invert)
	}
	return bits
}

// Select is Mux on words.
func (d *Draft) Select(condition Lit, whenOne, whenZero []Lit) []Lit {
	bits := make([]Lit, len(whenOne))
	for i := range bits {
		bits[i] = d.Mux(condition, whenOne[i], whenZero[i])
	}
	return bits
}

func (d *Draft) add(a, b []Lit, carry Lit) []Lit {
	bits := make([]Lit, len(a))
	for i := range bits {
		bits[i], carry = d.addBits(a[i], b[i], carry)
	}
	return bits
}

// addBits is a full adder, with the short way from z.
func (d *Draft) addBits(x, y, z Lit) (sum, carry Lit) {
	if y.Constant() { // a half adder, whichever operand is missing
		y, z = z, y
	} else if x.Constant() {
		x, z = z, x
	}
	half := d.Xor(x, y)
	sum = d.Xor(half, z)
	if z == True {
		return sum, d.Or(x, y)
	}
	return sum, d.Sum([]Lit{x, y}, []Lit{half, z})
}

func (d *Draft) less(a, b []Lit, signed bool) Lit {
	less := False
	for i := range a {
		isSign := signed && i == len(a)-1
		x, y := a[i].NotIf(!isSign), b[i].NotIf(isSign)
		less = d.Sum([]Lit{x, y}, []Lit{d.Or(x, y), less})
	}
	return less
}

// significant counts the bits below the leading zeros.
func significant(a []Lit) int {
	n := len(a)
	for n > 0 && a[n-1] == False {
		n--
	}
	return n
}

// shift is a barrel shifter. An arithmetic one fills with the sign.
func (d *Draft) shift(a, amount []Lit, left, arithmetic bool) []Lit {
	fill := False
	if arithmetic {
		fill = a[len(a)-1]
	}
	stage := 0
	for ; stage < len(amount) && 1<<stage < len(a); stage++ {
		if amount[stage] == False || !d.Spend(len(a)) {
			continue
		}
		distance := 1 << stage
		moved := slices.Repeat([]Lit{fill}, len(a))
		if left {
			copy(moved[distance:], a)
		} else {
			copy(moved, a[distance:])
		}
		a = d.Select(amount[stage], moved, a)
	}
	return d.Select(d.Or(amount[stage:]...), slices.Repeat([]Lit{fill}, len(a)), a)
}

// NegateIf returns the two's complement of a where negative is 1.
func (d *Draft) NegateIf(a []Lit, negative Lit) []Lit {
	flipped := d.Differ(a, slices.Repeat([]Lit{negative}, len(a)), false)
	return d.add(make([]Lit, len(a)), flipped, negative)
}

// divide rounds towards zero.
func (d *Draft) divide(a, b []Lit, signed bool) (quotient, remainder []Lit) {
	if IsConstant(a) && IsConstant(b) && significant(b) > 0 {
		whole, rest := new(big.Int).QuoRem(ToBig(a, signed), ToBig(b, signed), new(big.Int))
		return FromBig(whole, len(a)), FromBig(rest, len(a))
	}
	if !signed {
		return d.longDivision(a, b)
	}
	signA, signB := a[len(a)-1], b[len(b)-1]
	quotient, remainder = d.longDivision(d.NegateIf(a, signA), d.NegateIf(b, signB))
	return d.NegateIf(quotient, d.Xor(signA, signB)), d.NegateIf(remainder, signA)
}

// longDivision takes the divisor away from each window of a in which it fits.
func (d *Draft) longDivision(a, b []Lit) (quotient, remainder []Lit) {
	const nodesPerCell = 6
	b = b[:max(1, significant(b))]
	if low := len(b) - 1; significant(b[:low]) == 0 && b[low] == True {
		return Resize(a[low:], len(a), false), Resize(a[:low], len(a), false)
	}
	quotient, rest := make([]Lit, len(a)), make([]Lit, len(b))
	if !d.Spend(nodesPerCell * significant(a) * len(b)) {
		return quotient, quotient
	}
	minusB := Complement(Resize(b, len(b)+2, false))
	for i := significant(a) - 1; i >= 0; i-- {
		window := slices.Concat(a[i:i+1], rest, []Lit{False})
		difference := d.add(window, minusB, True)
		quotient[i] = difference[len(b)+1].Not()
		rest = d.Select(quotient[i], difference[:len(b)], window[:len(b)])
		clear(rest[min(len(rest), significant(window)):]) // it cannot have grown
	}
	return quotient, Resize(rest, len(a), false)
}

// Power squares and multiplies. The exponent is unsigned.
func (d *Draft) Power(base, exponent []Lit) []Lit {
	if IsConstant(base) && IsConstant(exponent) && d.Spend(significant(exponent)*len(base)) {
		modulus := new(big.Int).Lsh(big.NewInt(1), uint(len(base)))
		return FromBig(new(big.Int).Exp(ToBig(base, false), ToBig(exponent, false), modulus), len(base))
	}
	result := Resize([]Lit{True}, len(base), false)
	for _, bit := range exponent[:significant(exponent)] {
		if !d.Spend(len(base)) {
			break
		}
		result, base = d.Select(bit, d.multiply(result, base), result), d.multiply(base, base)
	}
	return result
}

// Pick returns value(base+index), as a tree of multiplexers. It is 0 outside low to high.
func (d *Draft) Pick(index []Lit, base, low, high int, value func(at int) Lit) Lit {
	if base > high || base+1<<len(index) <= low {
		return False
	}
	if len(index) == 0 {
		return value(base)
	}
	top := len(index) - 1
	return d.Mux(index[top], d.Pick(index[:top], base+1<<top, low, high, value), d.Pick(index[:top], base, low, high, value))
}
