package shell

import (
	"context"
	"fmt"

	"aigsh/engine/format"
	"aigsh/engine/format/sdf"
	"aigsh/shell/internal/phrase"
)

type readSDFOptions struct {
	path   string
	corner sdf.Corner
}

var readSDFCmd = command[readSDFOptions]{
	name:    "read_sdf",
	summary: "annotate a netlist with the delays of a layout",
	details: `print_power and write_activity then time glitches by these delays in place of the
library's. They last until a command changes the netlist. Static timing stays with
the library's tables.`,
	example: `gen and 2; aig2net; echo -o and.sdf '(DELAYFILE (CELL (CELLTYPE "AND2_X1") (INSTANCE *) (DELAY (ABSOLUTE (IOPATH A Y (0.2))))))'; read_sdf and.sdf`,
	needs:   aNetwork,
	flags: func(o *readSDFOptions) []flag {
		return []flag{
			fileArgument(&o.path, "FILE", "the file, which may be gzipped"),
			choice(&o.corner, "corner", "which value of min:typ:max", sdf.Typical, sdf.Minimum, sdf.Maximum),
		}
	},
	run: func(ctx context.Context, sh *Shell, o readSDFOptions) error {
		n, err := sh.netlist()
		if err != nil {
			return fmt.Errorf("read_sdf: %w", err)
		}
		file, err := format.ReadDelays(ctx, o.path, n, o.corner)
		if err != nil {
			return err
		}
		sh.design = sh.design.WithDelays(file.Delays)
		sh.remarkf("%s: annotated %d of %s", o.path, file.Instances, phrase.Counted(n.NumCells(), "cell"))
		if len(file.Strangers) > 0 {
			sh.warnf("the netlist lacks %s of the file: %s", phrase.Counted(len(file.Strangers), "instance"), phrase.Some(file.Strangers))
		}
		return nil
	},
}
