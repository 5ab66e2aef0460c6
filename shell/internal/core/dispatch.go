package core

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/syntax"
)

// ErrNoCircuit is the outcome of a command that needs a circuit before there is one.
var ErrNoCircuit = errors.New(`there is no circuit yet; use "read FILE", or "gen adder 8" to make one`)

// Dispatch runs one statement.
func (sh *Shell) Dispatch(ctx context.Context, words []string) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	defer sh.listen()()
	name, args := words[0], words[1:]
	if _, ok := sh.Aliases[name]; ok && !sh.isInBuiltIn() {
		return sh.runAlias(ctx, name, args)
	}
	e, err := sh.Lookup(name)
	if err != nil {
		return err
	}
	if e.Aside && sh.ABC.Aside != nil {
		defer sh.turnAside()()
	}
	flags, act := e.Prepare()
	err = flag.Parse(flags, args)
	if sh.objects != nil && sh.step == nil {
		flag.TurnOn(flags, "json")
	}
	switch {
	case errors.Is(err, flag.ErrHelp):
		sh.PrintHelp(e)
		return nil
	case err != nil:
		return fmt.Errorf("%s: %w", name, err)
	case e.Needs == Circuit && sh.design.Circuit() == nil:
		return fmt.Errorf("%s: %w", name, ErrNoCircuit)
	case e.Transparent:
		return act(ctx, sh)
	case sh.step != nil:
		return sh.invoke(ctx, e, act)
	}
	before := sh.design.Circuit()
	if err := sh.runStep(ctx, e, act, syntax.Join(words)); err != nil {
		return err
	}
	return sh.afterStep(ctx, before)
}

// Lookup returns the command of that name, or an error that suggests another.
func (sh *Shell) Lookup(name string) (*Entry, error) {
	if builtIn := sh.Catalog.shadowed[name]; builtIn != nil && sh.isInBuiltIn() {
		return builtIn, nil
	}
	if e := sh.Catalog.ByName[name]; e != nil {
		return e, nil
	}
	advice := ForeignAdvice[name]
	if _, err := strconv.Atoi(name); err == nil || slices.Contains(TutorialWords, name) {
		advice = `did you mean "tutorial ` + name + `"?`
	}
	if strings.HasPrefix(name, "!") {
		advice = "a line that starts with ! goes to the system's shell only when it is typed at the prompt"
	}
	if advice == "" {
		advice = phrase.DidYouMean(name, sh.CommandNames(), `"help" lists them all`)
	}
	return nil, fmt.Errorf("there is no command %q; %s", name, advice)
}

// runStep runs a command that the user gave, as one step of the timeline.
func (sh *Shell) runStep(ctx context.Context, e *Entry, act Action, typed string) error {
	before, hadResult := sh.design, sh.hasUnwrittenResult()
	w := sh.start(ctx, e.Name, func(ctx context.Context, sh *Shell) error { return sh.invokeAndMeasure(ctx, e, act) })
	presses, err := sh.await(ctx, e, w)
	reached := w.leave()
	sh.status.clear()

	sh.session = reached.session
	if sh.design != before {
		sh.Timeline.record(Change{typed, before, sh.design, reached.stages})
	}
	if reached.finished {
		sh.Tutor.observe(ctx, sh, e.Name, typed, sh.design != before)
	}
	switch {
	case err != nil && !isCancellation(err):
		return err
	case ctx.Err() != nil && !reached.finished:
		return ctx.Err()
	case presses > 0:
		return sh.afterInterrupt(e, &reached.step, presses == 1 && (hadResult || reached.optimized))
	case reached.finished:
		return nil
	}
	return err
}

func isCancellation(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// invokeAndMeasure hands the result over before it measures, which can take longer than the command.
func (sh *Shell) invokeAndMeasure(ctx context.Context, e *Entry, act Action) (err error) {
	before := sh.design
	err = sh.invoke(ctx, e, act)
	sh.step.finished = err == nil
	sh.checkpoint()
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%s: internal error: %v; the result is kept, please report this\n%s", e.Name, fault, debug.Stack())
		}
	}()
	switch {
	case sh.step.summary != "" && !sh.step.isJSON:
		sh.Printf("%s\n", sh.step.summary)
	case sh.design != before && sh.step.optimized && sh.Style == OwnStyle:
		sh.printChange(e.Name, sh.step)
	}
	return err
}

// invoke runs a command within a step. If it fails, the design is as it was.
func (sh *Shell) invoke(ctx context.Context, e *Entry, act Action) (err error) {
	before := sh.design
	sh.step.depth++
	sh.step.forPower = sh.step.forPower || e.ForPower
	defer func() {
		sh.step.depth--
		// A broken invariant must not cost the user the work done so far.
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%s: internal error: %v; the design is unchanged, %s\n%s", e.Name, fault, sh.plea(e), debug.Stack())
		}
		if err != nil && !isCancellation(err) {
			sh.design = before
		}
		if err == nil && e.Proves {
			sh.stoppedProof = ""
		}
	}()

	err = act(ctx, sh)
	unproved, terms := sh.step.unproved, sh.step.sequential
	goal := sh.step.goal
	sh.step.unproved, sh.step.sequential, sh.step.goal = nil, nil, nil
	if err == nil && sh.Verify && unproved != nil {
		err = sh.prove(ctx, e, unproved, sh.design.Circuit(), terms)
		sh.step.unverified = err != nil
		sh.checkpoint()
	}
	if err == nil && goal != nil {
		sh.takeBackIfWorse(e.Name, before, *goal)
	}
	return err
}

// plea says what to do about a fault in a command.
func (sh *Shell) plea(e *Entry) string {
	if sh.Catalog.isOwn(e) {
		return "and the command is not one of aigsh's own"
	}
	return "please report this"
}
