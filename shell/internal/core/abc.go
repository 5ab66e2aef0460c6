package core

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"strings"

	"aigsh/engine"
	"aigsh/engine/aig"
	"aigsh/engine/format/aiger"
	"aigsh/engine/mapping/lut"
	"aigsh/engine/ports"
)

// A Style is the tool whose output and defaults the shell takes on.
type Style int

const (
	OwnStyle Style = iota
	ABCStyle
)

func (s Style) String() string { return [...]string{"aigsh", "abc"}[s] }

// Speaks reports whether the running command is meant as that tool would take it.
// The steps of a built-in script never are.
func (sh *Shell) Speaks(tool string) bool {
	return strings.EqualFold(cmp.Or(sh.scriptTool, sh.Style.String()), tool) && !sh.isInBuiltIn()
}

// ABCState is what ABC keeps beside its current network.
type ABCState struct {
	Aside  *engine.Design // the network of the & commands, from &get or &read until &put
	Best   ports.Circuit  // of those given to &save
	Stored []*aig.Network // by fraig_store
	Tables []lut.Size     // from read_lut, by their inputs from 1

	AfterChange string // commands to run whenever the circuit has changed

	// Extensions came with Extended, the last circuit from &read.
	Extensions *aiger.Extensions
	Extended   ports.Circuit
}

// AsideInSetting returns the network set aside, under the present library, activity and conditions.
func (sh *Shell) AsideInSetting() *engine.Design {
	aside := sh.ABC.Aside
	return Saving("", aside).In(sh.design).WithChoices(aside.Choices())
}

// turnAside makes the network set aside the current one, until the function that it returns is called.
// What happens to it is no step of the timeline.
func (sh *Shell) turnAside() (turnBack func()) {
	main, steps := sh.design, sh.Timeline
	sh.design = sh.AsideInSetting()
	sh.ABC.Aside, sh.Timeline = nil, timeline{}
	return func() {
		if lib := sh.design.Library(); lib != main.Library() {
			main = main.WithLibrary(lib)
		}
		sh.ABC.Aside, sh.design, sh.Timeline = sh.design, main, steps
	}
}

// afterStep runs what "set autoexec" has asked for, if the circuit is no longer before.
func (sh *Shell) afterStep(ctx context.Context, before ports.Circuit) error {
	commands := sh.ABC.AfterChange
	if commands == "" || sh.design.Circuit() == before || sh.design.Circuit() == nil {
		return nil
	}
	sh.ABC.AfterChange = ""
	defer func() { sh.ABC.AfterChange = commands }()
	return sh.Run(ctx, commands)
}

// StandInForABC takes on ABC's style, and prints all on standard output, where its callers look.
func (sh *Shell) StandInForABC() {
	sh.Style, sh.stderr, sh.errColours = ABCStyle, sh.stdout, sh.Colours
}

// Converse is ABC's prompt as a program sees it through pipes. It comes when the
// last line is done, each line is printed after it, and an error ends only its own line.
func (sh *Shell) Converse(ctx context.Context, r io.Reader) error {
	lines := bufio.NewReader(r)
	for ctx.Err() == nil {
		sh.Printf("abc %02d> ", 1+len(sh.Timeline.Done))
		line, err := readLine(lines)
		if errors.Is(err, io.EOF) {
			sh.Printf("***EOF***\n")
			return nil
		}
		if err != nil {
			return err
		}
		sh.Printf("%s\n", line)
		err = sh.Run(ctx, line)
		if errors.Is(err, ErrQuit) {
			return nil
		}
		if err != nil {
			sh.PrintError(err)
		}
	}
	return ctx.Err()
}
