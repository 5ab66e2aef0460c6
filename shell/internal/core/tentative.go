package core

import (
	"context"
	"errors"
	"slices"
	"strings"
)

// ErrUnprovable is what a flow's last check returns to have it run again without its tentative changes.
var ErrUnprovable = errors.New("the result could not be proved")

// MayBeTentative reports whether a change that could defeat the proof is still to be tried.
func (sh *Shell) MayBeTentative() bool { return !sh.step.isCautious }

// NoteTentative says that the running command has made such a change.
func (sh *Shell) NoteTentative(command string) {
	if !slices.Contains(sh.step.tentative, command) {
		sh.step.tentative = append(sh.step.tentative, command)
	}
}

// IsTentative reports whether the running flow would start again on ErrUnprovable.
func (sh *Shell) IsTentative() bool { return sh.isInBuiltIn() && sh.step.tentative != nil }

// runUntilProvable runs the steps of a flow, and if they end with ErrUnprovable, once more from the same design.
func (sh *Shell) runUntilProvable(ctx context.Context, steps Script) error {
	start, stages := sh.design, len(sh.step.stages)
	err := sh.RunScript(ctx, steps)
	if !errors.Is(err, ErrUnprovable) {
		return err
	}
	sh.Notef("the proof did not get past what %s made; starting again without that", strings.Join(sh.step.tentative, " and "))
	sh.design, sh.step.stages, sh.step.tentative, sh.step.isCautious = start, sh.step.stages[:stages], nil, true
	return sh.RunScript(ctx, steps)
}
