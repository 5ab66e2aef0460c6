package shell

import (
	"bytes"
	"context"
	"strings"

	"aigsh/engine/format/truthtable"
	"aigsh/internal/files"
)

type readTruthOptions struct {
	tables             []string
	binary, file, both bool
}

var readTruthCmd = command[readTruthOptions]{
	name:    "read_truth",
	summary: "make a circuit from truth tables, one for each output",
	details: `A table starts with the row in which all inputs are 1, and input a is the low bit of
the row number: 8 is a AND b, and e8 the majority of three. As in ABC, the digits are
hexadecimal unless -x is given. The limit is 16 inputs.`,
	example: "read_truth e8; print_truth; read_truth -x 0110 1000",
	flags: func(o *readTruthOptions) []flag {
		return []flag{
			boolean(&o.binary, "x", "the digits are binary"),
			boolean(&o.file, "f", "the argument is a file of tables"),
			boolean(&o.both, "xf", "short for -x -f"),
			arguments(&o.tables, "TABLE", "the digits"),
		}
	},
	run: func(ctx context.Context, sh *Shell, o readTruthOptions) (err error) {
		name, data, radix := "read_truth", []byte(strings.Join(o.tables, " ")), truthtable.Hexadecimal
		if o.file || o.both {
			name = string(data)
			if data, err = files.Load(ctx, name); err != nil {
				return err
			}
		}
		if o.binary || o.both {
			radix = truthtable.Binary
		}
		net, _, err := truthtable.Read(name, data, radix)
		if err != nil {
			return err
		}
		if radix == truthtable.Hexadecimal && len(net.Inputs) > 2 && len(bytes.Trim(data, "01 \r\n")) == 0 {
			sh.notef("the digits were read as hexadecimal; -x reads binary")
		}
		sh.load(net)
		return nil
	},
}
