package structure

import (
	"math/bits"

	"aigsh/engine/aig"
	"aigsh/engine/internal/base/vector"
	"aigsh/engine/internal/boolean/truth"
	"aigsh/internal/lists"
)

// varSet has a bit for each variable. So has the number of a row.
type varSet uint32

func (s varSet) size() int      { return bits.OnesCount32(uint32(s)) }
func (s varSet) has(v int) bool { return s>>v&1 != 0 }

func (s varSet) members() []int { return lists.Filter(lists.UpTo(bits.Len32(uint32(s))), s.has) }

// rows lists, in order, the rows in which only the variables of s may be 1.
func (s varSet) rows() []int {
	rows := make([]int, 1<<s.size())
	for i := 1; i < len(rows); i++ {
		rows[i] = (rows[i-1] - int(s)) & int(s)
	}
	return rows
}

// tablesOf returns the table of each sink.
func tablesOf(net *aig.Network) []truth.Table {
	const blockVars = 11 // so many are simulated at a time
	vars := net.NumSources()
	width := truth.Words(min(vars, blockVars))
	values := make([]uint64, net.Len()*width)
	row := func(l aig.Lit) truth.Table { return values[int(l.Node())*width:][:width] }
	var gates []vector.Gate
	for id := range net.Ands() {
		x, y := net.Fanins(id)
		gates = append(gates, vector.Gate{Out: uint32(id), A: uint32(x), B: uint32(y)})
	}
	program := vector.NewProgram(gates)
	tables := lists.Map(net.Sinks(), func(aig.Lit) truth.Table { return truth.NewTable(vars) })
	for block := range truth.Words(vars) / width {
		for v := range vars {
			if v < blockVars {
				row(net.Source(v)).SetVar(v)
			} else {
				row(net.Source(v)).Fill(truth.False.NotIf(block>>(v-blockVars)&1 != 0))
			}
		}
		program.Run(values, width)
		for i, sink := range net.Sinks() {
			tables[i][block*width:][:width].And(row(sink), row(sink), sink.Inverted(), sink.Inverted())
		}
	}
	return tables
}

// tableOf tabulates a function of the row's number.
func tableOf(vars int, value func(row int) bool) truth.Table {
	t := truth.NewTable(vars)
	for row := range 64 * len(t) {
		if value(row & (1<<vars - 1)) {
			t[row/64] |= 1 << (row % 64)
		}
	}
	return t
}

// mirrored returns word i of t as it is with variable v inverted.
func mirrored(t truth.Table, i, v int) uint64 {
	if v < truth.WordVars {
		return uint64(truth.Word(t[i]).Flip(v))
	}
	return t[i^1<<(v-truth.WordVars)]
}

// variable returns word i of the table of variable v.
func variable(i, v int) uint64 {
	if v < truth.WordVars {
		return uint64(truth.Var(v))
	}
	return -uint64(i >> (v - truth.WordVars) & 1)
}

// A slope counts the rows at which setting a variable makes a function rise, and fall.
type slope struct{ rises, falls int }

func (s slope) changes() int { return s.rises + s.falls }

func slopesOf(t truth.Table, vars int) []slope {
	slopes := make([]slope, vars)
	for v := range slopes {
		for i, word := range t {
			changes := (word ^ mirrored(t, i, v)) & variable(i, v)
			slopes[v].rises += bits.OnesCount64(changes & word)
			slopes[v].falls += bits.OnesCount64(changes &^ word)
		}
	}
	return slopes
}

func supportOf(t truth.Table, vars int) (support varSet) {
	for v := range vars {
		for i, word := range t {
			if word != mirrored(t, i, v) {
				support |= 1 << v
				break
			}
		}
	}
	return support
}

// narrow returns t over the kept variables alone.
func narrow(t truth.Table, vars int, kept varSet) truth.Table {
	if kept.size() == vars {
		return t
	}
	rows := kept.rows()
	return tableOf(kept.size(), func(row int) bool { return t.At(rows[row]) })
}

// A column is a table with a sign for each row: 1 for true, -1 for false, and 0 where either will do.
type column []int8

func signOf(value bool) int8 {
	if value {
		return 1
	}
	return -1
}

func columnOf(rows int, value func(row int) bool) column {
	c := make(column, rows)
	for row := range c {
		c[row] = signOf(value(row))
	}
	return c
}

func (c column) pick(rows []int) column { return lists.Pick(c, rows) }

func (c column) support() (support varSet) {
	for bit := 1; bit < len(c); bit *= 2 {
		for row, value := range c {
			if value != c[row^bit] {
				support |= varSet(bit)
				break
			}
		}
	}
	return support
}
