package core

import (
	"context"
	"fmt"

	"aigsh/engine/ports"
	"aigsh/engine/verify"
)

// SequentialTerms says in which runs a pass that changes latches keeps the outputs.
type SequentialTerms struct {
	Assume    ports.Circuit
	ZeroInit  bool
	FromReset bool
}

// AdvanceSequentially is Advance for a pass that keeps the outputs in every
// cycle from reset, but not the latches or what they hold.
func (sh *Shell) AdvanceSequentially(result ports.Circuit, terms SequentialTerms) {
	sh.warnOfX(result)
	sh.AdvanceUnmended(result)
	sh.step.sequential = &terms
}

// prove checks the result of a pass against its input, for "set verify on".
func (sh *Shell) prove(ctx context.Context, e *Entry, before, after ports.Circuit, terms *SequentialTerms) error {
	pass := e.Name
	result, err := compareAfterPass(ctx, before, after, terms)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case result.Reason != "":
		sh.Warnf("the result of %s could not be verified: %s", pass, result.Reason)
	case err != nil:
		return fmt.Errorf("%s changed the ports (%w); its result is discarded, %s", pass, err, sh.plea(e))
	case result.Verdict == verify.Refuted:
		return fmt.Errorf("%s changed the function of %s; its result is discarded, %s", pass, result.Sink, sh.plea(e))
	case result.Verdict == verify.Undecided:
		sh.Warnf(`the result of %s could not be verified within the budget; "cec -C N" or "dsec -C N" tries harder`, pass)
	}
	return nil
}

func compareAfterPass(ctx context.Context, before, after ports.Circuit, terms *SequentialTerms) (verify.Result, error) {
	if terms == nil {
		return verify.Equivalent(ctx, before, after, verify.Options{})
	}
	found, err := verify.SequentiallyEquivalent(ctx, before, after, verify.Options{Assume: terms.Assume, ZeroInit: terms.ZeroInit, FromReset: terms.FromReset})
	result := verify.Result{Verdict: found.Verdict, Reason: found.Reason}
	if found.Counterexample != nil {
		result.Sink = found.Counterexample.Sink
	}
	return result, err
}
