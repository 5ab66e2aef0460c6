package structure

import (
	"slices"
	"sync"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/random"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/internal/lists"
)

const (
	fieldBits = 8
	fieldSize = 1 << fieldBits
	units     = fieldSize - 1
	// The powers of a generator to this exponent are the subfield of 16 elements.
	subfieldStep = 17
)

// byteMap is a function from bytes to bytes.
type byteMap [fieldSize]byte

// field is GF(256), by its logarithms. All such fields are the same up to a linear map.
type field struct{ exp, log byteMap }

var theField = sync.OnceValue(func() *field {
	const primitive = 0x11d
	f := new(field)
	for i, x := 0, 1; i < units; i++ {
		f.exp[i], f.log[x] = byte(x), byte(i)
		if x <<= 1; x >= fieldSize {
			x ^= primitive
		}
	}
	return f
})

func (f *field) times(a, b byte) byte {
	if a == 0 || b == 0 {
		return 0
	}
	return f.exp[(int(f.log[a])+int(f.log[b]))%units]
}

func (f *field) power(a byte, n int) byte {
	if a == 0 {
		return 0
	}
	return f.exp[int(f.log[a])*n%units]
}

func (f *field) inverse(a byte) byte { return f.power(a, units-1) }

// form is one of the 15 linear maps from the subfield to a bit.
func (f *field) form(which int, a byte) bool {
	z := f.times(f.exp[which*subfieldStep%units], a)
	return z^f.power(z, 2)^f.power(z, 4)^f.power(z, 8) != 0
}

// findFieldInverse finds a byte's inverse in GF(256) between two affine maps, which the S-boxes of many ciphers are.
func findFieldInverse(p *part) *finding {
	if p.inputs != fieldBits || len(p.tables) < fieldBits {
		return nil
	}
	var outputs span
	for _, table := range p.tables {
		if outputs.add(table); len(outputs.tables) > fieldBits {
			return nil
		}
	}
	var box byteMap
	for x := range box {
		for o, table := range outputs.tables {
			if table.At(x) {
				box[x] |= 1 << o
			}
		}
	}
	// Of the pairs that differ in one given bit, only two differ alike at the outputs, and one of those holds the zero.
	var pairs [fieldSize]int
	for x := range box {
		pairs[box[x]^box[x^1]]++
	}
	if slices.Max(pairs[:]) != 4 {
		return nil
	}
	for zero := range box {
		if pairs[box[zero]^box[zero^1]] != 4 {
			continue
		}
		if element, ok := elementsOf(&box, byte(zero)); ok {
			return &finding{lists.UpTo(len(p.tables)), func(s *sketch, inputs []aig.Lit) []aig.Lit { return s.fieldInverse(&element, inputs, p.tables) }}
		}
	}
	return nil
}

// A linearMap is known on a subspace.
type linearMap struct {
	image  byteMap
	known  [fieldSize]bool
	domain []byte
}

// set reports whether x can have that image.
func (m *linearMap) set(x, image byte) bool {
	if !m.known[x] {
		for _, other := range m.domain {
			m.image[other^x], m.known[other^x], m.domain = m.image[other]^image, true, append(m.domain, other^x)
		}
	}
	return m.image[x] == image
}

// elementsOf returns the element of the field that each input stands for. It guesses those of two inputs. The box then gives
// two outputs, linearity more, and the box more inputs (Biryukov, De Cannière, Braeken and Preneel, Eurocrypt 2003).
func elementsOf(box *byteMap, zero byte) (element byteMap, ok bool) {
	f := theField()
	var forth, back byteMap
	for x := range box {
		forth[x] = box[byte(x)^zero] ^ box[zero]
		back[forth[x]] = byte(x)
	}
	for second := byte(2); second <= 1<<4; second <<= 1 { // one of these lies outside the subfield
		for guess := 2; guess < fieldSize; guess++ {
			in := linearMap{known: [fieldSize]bool{true}, domain: []byte{0}}
			out := in
			holds := in.set(1, 1) && in.set(second, byte(guess))
			for i, o := 0, 0; holds && (i < len(in.domain) || o < len(out.domain)); {
				if i < len(in.domain) {
					holds = out.set(forth[in.domain[i]], f.inverse(in.image[in.domain[i]]))
					i++
				} else {
					holds = in.set(back[out.domain[o]], f.inverse(out.image[out.domain[o]]))
					o++
				}
			}
			if holds && len(in.domain) == fieldSize {
				for x := range element {
					element[x] = in.image[byte(x)^zero]
				}
				return element, true
			}
		}
	}
	return element, false
}

// fieldInverse draws the inverse of x = aY + bY', with a and b in the subfield and Y' conjugate to Y, as (bY + aY')/d.
// The norm d is ab plus a linear term (Canright, CHES 2005). Each product in the subfield takes nine ANDs of linear
// forms, as in Karatsuba's method, and the XORs between them are left to xors.
func (s *sketch) fieldInverse(element *byteMap, inputs []aig.Lit, outputs []truth.Table) []aig.Lit {
	f := theField()
	scale := f.exp[s.rng.IntN(units)] // any multiple of x serves, since its inverse is a multiple too
	y := byte(s.rng.IntN(fieldSize))
	for y^f.power(y, 16) != 1 {
		y++
	}
	var a, b, norm, reciprocal byteMap
	for row, e := range element {
		x := f.times(e, scale)
		a[row] = f.times(x, y) ^ f.power(f.times(x, y), 16)
		b[row] = f.times(x, y^1) ^ f.power(f.times(x, y^1), 16)
		norm[row] = f.power(x, subfieldStep)
		reciprocal[row] = f.inverse(norm[row])
	}
	// The forms fall in five triples, each the bits of an element of GF(4) and their XOR. Any three determine a product.
	triples := lists.UpTo(5)
	random.Shuffle(&s.rng, triples)
	var nine []int
	for _, t := range triples[:3] {
		nine = append(nine, t, t+5, t+10)
	}
	forms := func(of *byteMap, which []int) []truth.Table {
		return lists.Map(which, func(w int) truth.Table {
			return tableOf(fieldBits, func(row int) bool { return f.form(w, of[row]) })
		})
	}
	given := lists.Map(lists.UpTo(fieldBits), func(v int) signal { return signal{inputs[v], tableOf(fieldBits, varSetHas(v))} })
	halves := s.xors(given, slices.Concat(forms(&a, nine), forms(&b, nine)))
	if halves == nil {
		return nil
	}
	four := []int{nine[0], nine[1], nine[3], nine[4]}
	d := s.xors(slices.Concat(s.products(halves[:9], halves[9:]), halves, given), forms(&norm, four))
	if d == nil {
		return nil
	}
	over := s.xors(s.functionsOf(d, forms(&reciprocal, four)), forms(&reciprocal, nine))
	if drawn := s.xors(slices.Concat(s.products(over, halves[:9]), s.products(over, halves[9:])), outputs); drawn != nil {
		return litsOf(drawn)
	}
	return nil
}

func varSetHas(v int) func(row int) bool { return func(row int) bool { return varSet(row).has(v) } }

func (s *sketch) products(a, b []signal) []signal {
	return lists.Map(lists.UpTo(len(a)), func(i int) signal {
		table := truth.NewTable(fieldBits)
		table.And(a[i].table, b[i].table, false, false)
		return signal{s.And(a[i].lit, b[i].lit), table}
	})
}

// functionsOf draws tables from a few signals that determine them.
func (s *sketch) functionsOf(given []signal, wanted []truth.Table) []signal {
	columns := lists.Map(wanted, func(table truth.Table) column {
		c := make(column, 1<<len(given))
		for row := range fieldSize {
			at := 0
			for v, g := range given {
				if g.table.At(row) {
					at |= 1 << v
				}
			}
			c[at] = signOf(table.At(row))
		}
		return c
	})
	lits := s.expandWell(columns, litsOf(given))
	return lists.Map(lists.UpTo(len(wanted)), func(i int) signal { return signal{lits[i], wanted[i]} })
}
