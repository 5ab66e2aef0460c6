// Package vectors reads input vectors as people type them, and shows the bits of a bus as one number.
package vectors

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/activity"
	"aigsh/shell/internal/phrase"
)

// A Port is a scalar, or the bits of a bus.
type Port struct {
	Name    string
	Columns []int // of its bits, the lowest index first
}

var indexed = regexp.MustCompile(`^(.+)\[(\d{1,9})\]$`)

// Group joins names such as a[0] and a[1] into ports. The first name is in that column.
func Group(names []string, first int) (all []Port) {
	places, indexes := map[string]int{}, map[int]int{}
	for i, name := range names {
		parts := indexed.FindStringSubmatch(name)
		if parts == nil {
			all = append(all, Port{name, []int{first + i}})
			continue
		}
		if _, known := places[parts[1]]; !known {
			places[parts[1]], all = len(all), append(all, Port{Name: parts[1]})
		}
		port := &all[places[parts[1]]]
		indexes[first+i], _ = strconv.Atoi(parts[2])
		port.Columns = append(port.Columns, first+i)
	}
	for _, port := range all {
		slices.SortStableFunc(port.Columns, func(a, b int) int { return indexes[a] - indexes[b] })
	}
	return all
}

// Value returns what the port is in one cycle of a trace.
func (p Port) Value(trace *activity.Trace, cycle int) *big.Int {
	value := new(big.Int)
	for bit, column := range p.Columns {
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
	ports  []Port
	values []bool
}

// NewReader starts with all inputs at 0.
func NewReader(inputs []string) *Reader {
	r := &Reader{activity.NewRecorder(inputs), inputs, Group(inputs, 0), make([]bool, len(inputs))}
	for column, name := range inputs {
		r.ports = append(r.ports, Port{name, []int{column}})
	}
	return r
}

// Add records a cycle: a bit for each input in order, or name=value pairs with
// commas or blanks between. Inputs that pairs leave out keep their values.
func (r *Reader) Add(vector string) error {
	read := r.readBits
	if strings.Contains(vector, "=") {
		read = r.readPairs
	}
	if err := read(vector, r.values); err != nil {
		return err
	}
	for column, value := range r.values {
		r.Set(column, value)
	}
	r.EndCycle()
	return nil
}

func (r *Reader) readBits(vector string, values []bool) error {
	bits := strings.Join(strings.Fields(strings.ReplaceAll(vector, "_", "")), "")
	if len(bits) != len(values) || strings.Trim(bits, "01") != "" {
		return fmt.Errorf("%.40q is no vector; give a 0 or 1 for each of the %d inputs, or pairs such as %s=1", vector, len(values), r.example())
	}
	for i := range values {
		values[i] = bits[i] == '1'
	}
	return nil
}

func (r *Reader) example() string {
	if len(r.ports) == 0 {
		return "a"
	}
	return r.ports[0].Name
}

func (r *Reader) readPairs(vector string, values []bool) error {
	for _, pair := range strings.Fields(strings.ReplaceAll(vector, ",", " ")) {
		name, digits, _ := strings.Cut(pair, "=")
		at := slices.IndexFunc(r.ports, func(p Port) bool { return p.Name == name })
		if at < 0 {
			return fmt.Errorf("there is no input %.40q; the inputs are %s", name, phrase.Some(r.inputs))
		}
		base, columns := 0, r.ports[at].Columns
		if strings.Trim(digits, "0123456789") == "" {
			base = 10 // a leading 0 does not mean octal
		}
		value, ok := new(big.Int).SetString(digits, base)
		if !ok || value.Sign() < 0 || value.BitLen() > len(columns) {
			return fmt.Errorf("%s cannot be %.40q; give a number of %s, such as 1, 0x1 or 0b1", name, digits, phrase.Counted(len(columns), "bit"))
		}
		for bit, column := range columns {
			values[column] = value.Bit(bit) != 0
		}
	}
	return nil
}
