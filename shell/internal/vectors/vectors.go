// Package vectors reads input vectors as people type them, and shows the bits of a bus as one number.
package vectors

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/activity"
	"aigsh/internal/ident"
	"aigsh/shell/internal/phrase"
)

// Value returns what a word is in one cycle of a trace.
func Value(word ident.Word, trace *activity.Trace, cycle int) *big.Int {
	value := new(big.Int)
	for bit, column := range word.Bits {
		if trace.Value(cycle, column) {
			value.SetBit(value, bit, 1)
		}
	}
	return value
}

// A Reader makes a trace of a circuit's inputs, a vector at a time.
type Reader struct {
	*activity.Recorder
	inputs []string
	words  []ident.Word
	values []bool
}

// NewReader starts with all inputs at 0.
func NewReader(inputs []string) *Reader {
	r := &Reader{activity.NewRecorder(inputs), inputs, ident.Words(inputs, 0), make([]bool, len(inputs))}
	for column, name := range inputs {
		r.words = append(r.words, ident.Word{Name: name, Bits: []int{column}})
	}
	return r
}

// Add records a cycle: a bit for each input in order, or name=value pairs with
// commas or blanks between. Inputs that pairs leave out keep their values.
// An ending such as *20 holds the vector for that many cycles.
func (r *Reader) Add(vector string) error {
	const mostRepeats = 1 << 24
	repeats := 1
	if star := strings.LastIndexByte(vector, '*'); star >= 0 {
		count, err := strconv.Atoi(strings.TrimSpace(vector[star+1:]))
		if err != nil || count < 1 || count > mostRepeats {
			return fmt.Errorf("%.40q needs a number of cycles after the *, from 1 to %d", vector, mostRepeats)
		}
		vector, repeats = vector[:star], count
	}
	read := r.readBits
	if strings.Contains(vector, "=") {
		read = r.readPairs
	}
	if err := read(vector); err != nil {
		return err
	}
	for column, value := range r.values {
		r.Set(column, value)
	}
	for range repeats {
		r.EndCycle()
	}
	return nil
}

func (r *Reader) readBits(vector string) error {
	bits := strings.Join(strings.Fields(strings.ReplaceAll(vector, "_", "")), "")
	if len(bits) != len(r.values) || strings.Trim(bits, "01") != "" {
		return fmt.Errorf("%.40q is no vector; give a 0 or 1 for each of the %d inputs, or pairs such as %s=1", vector, len(r.values), r.example())
	}
	for i := range r.values {
		r.values[i] = bits[i] == '1'
	}
	return nil
}

func (r *Reader) example() string {
	if len(r.words) == 0 {
		return "a"
	}
	return r.words[0].Name
}

func (r *Reader) readPairs(vector string) error {
	for _, pair := range strings.Fields(strings.ReplaceAll(vector, ",", " ")) {
		name, digits, _ := strings.Cut(pair, "=")
		at := slices.IndexFunc(r.words, func(p ident.Word) bool { return p.Name == name })
		if at < 0 {
			return fmt.Errorf("there is no input %.40q; the inputs are %s", name, phrase.Some(r.inputs))
		}
		base, columns := 0, r.words[at].Bits
		if strings.Trim(digits, "0123456789") == "" {
			base = 10 // a leading 0 does not mean octal
		}
		value, ok := new(big.Int).SetString(digits, base)
		if !ok || value.Sign() < 0 || value.BitLen() > len(columns) {
			return fmt.Errorf("%s cannot be %.40q; give a number of %s, such as 1, 0x1 or 0b1", name, digits, phrase.Counted(len(columns), "bit"))
		}
		for bit, column := range columns {
			r.values[column] = value.Bit(bit) != 0
		}
	}
	return nil
}
