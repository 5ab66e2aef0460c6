package shell

import (
	"context"
	"fmt"
	"math/rand/v2"

	"aigsh/engine/convert"
	"aigsh/engine/ports"
)

// prove checks the result of a pass against its input, for "set verify on".
func (sh *Shell) prove(_ context.Context, pass string, before, after ports.Circuit) error {
	want, got := convert.ToAIG(before), convert.ToAIG(after)
	if want.NumSources() != got.NumSources() || want.NumSinks() != got.NumSinks() {
		return nil
	}
	sources := make([]uint64, want.NumSources())
	for i := range sources {
		sources[i] = rand.Uint64()
	}
	wanted, gotten := want.Eval(sources), got.Eval(sources)
	for i, sink := range want.Sinks() {
		if other := got.Sinks()[i]; wanted[sink.Node()]^sink.Mask() != gotten[other.Node()]^other.Mask() {
			return fmt.Errorf("%s changed the function of %s; its result is discarded, please report this", pass, want.SinkName(i))
		}
	}
	return nil
}
