// Reproduce repeats the experiments of Mehrotra's paper of 2010 and thesis of
// 2013, and prints them in Markdown beside the published figures and beside
// those of aigsh's default search.
//
//	go run ./tools/reproduce [-abc PROGRAM] [-effort N] [-only TEXT] FOLDER
//
// It looks for the MCNC circuits by name anywhere below FOLDER, and leaves out
// those that it does not find. docs/published-methods.md explains the columns.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
)

func main() {
	var b bench
	flag.StringVar(&b.abc, "abc", "yosys-abc", "ABC's program, whose resyn gives the start")
	flag.Float64Var(&b.effort, "effort", 1, "of the default search")
	only := flag.String("only", "", "repeat just the tables whose titles hold this text")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: reproduce [-abc PROGRAM] [-effort N] [-only TEXT] FOLDER")
		flag.PrintDefaults()
	}
	flag.Parse()
	chosen := slices.DeleteFunc(experiments, func(e experiment) bool { return !strings.Contains(e.title, *only) })
	if flag.NArg() != 1 || len(chosen) == 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := b.reproduce(context.Background(), os.Stdout, flag.Arg(0), chosen); err != nil {
		fmt.Fprintln(os.Stderr, "reproduce:", err)
		os.Exit(1)
	}
}
