package constraint

// Statement is one command as it was run, with its variables and patterns worked
// out. Writing the statements in order loses nothing, not even what only a
// layout tool heeds.
type Statement struct {
	Command string
	Words   []Word
}

// WordKind says what a Word holds.
type WordKind uint8

// The kinds of word.
const (
	Text        WordKind = iota
	Objects              // a list of them
	Times                // a list of Numbers, in ns
	Capacitance          // one of the Numbers, in pF
	Resistance           // one of the Numbers, in kΩ
)

// Word is an argument of a Statement.
type Word struct {
	Kind    WordKind
	Text    string
	Numbers []float64
	Objects []Object
}

// NamedRegisters returns the latches that any statement names, whole or by a pin. The Set may be nil.
func (s *Set) NamedRegisters() map[string]bool {
	if s == nil {
		return nil
	}
	named := map[string]bool{}
	for _, statement := range s.Statements {
		for _, word := range statement.Words {
			for _, object := range word.Objects {
				if object.Kind == Register || object.Kind == RegisterPin || object.Kind == Net {
					named[object.Name] = true
				}
			}
		}
	}
	return named
}

// Excepted returns the names of all that an exception's paths start at, pass or end at. The Set may be nil.
func (s *Set) Excepted() map[string]bool {
	if s == nil {
		return nil
	}
	named := map[string]bool{}
	for _, exception := range s.Exceptions {
		for _, points := range append([]Points{exception.From, exception.To}, exception.Through...) {
			for _, object := range points.Objects {
				if object.Kind != ClockName {
					named[object.Name] = true
				}
			}
		}
	}
	return named
}
