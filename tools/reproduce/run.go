package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"aigsh/engine"
)

// reproduce runs the experiments on the circuits below folder.
func (b *bench) reproduce(ctx context.Context, w io.Writer, folder string, experiments []experiment) (err error) {
	b.paths, err = findCircuits(folder)
	if err != nil {
		return err
	}
	b.scratch, err = os.MkdirTemp("", "reproduce")
	if err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	for _, e := range experiments {
		if err := b.printTable(ctx, w, e); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) printTable(ctx context.Context, w io.Writer, e experiment) error {
	fmt.Fprintf(w, "### %s\n\n| circuit |", e.title)
	for _, c := range e.columns {
		fmt.Fprintf(w, " %s |", c.name)
	}
	fmt.Fprintf(w, "\n|---%s|\n", strings.Repeat("|--:", len(e.columns)))
	var missing []string
	sums := make([]float64, len(e.columns))
	for row, t := range e.trials {
		found, err := b.has(t.circuit)
		if err != nil {
			return err
		}
		if !found {
			missing = append(missing, t.circuit)
			continue
		}
		changes, err := b.row(ctx, e, row)
		if err != nil {
			return fmt.Errorf("%s: %w", t.circuit, err)
		}
		printRow(w, strings.TrimSpace(t.circuit+" "+t.profile), changes, 1)
		for i, change := range changes {
			sums[i] += change
		}
	}
	if found := len(e.trials) - len(missing); found > 0 {
		printRow(w, "**mean**", sums, found)
	}
	if len(missing) > 0 {
		fmt.Fprintf(w, "\nNot found: %s.\n", strings.Join(missing, ", "))
	}
	fmt.Fprintln(w)
	return nil
}

func printRow(w io.Writer, name string, changes []float64, divisor int) {
	fmt.Fprintf(w, "| %s |", name)
	for _, change := range changes {
		fmt.Fprintf(w, " %.1f%% |", change/float64(divisor))
	}
	fmt.Fprintln(w)
}

// row returns each column's change in one trial.
func (b *bench) row(ctx context.Context, e experiment, row int) ([]float64, error) {
	changes, done := make([]float64, len(e.columns)), runs{}
	for i, c := range e.columns {
		if c.published != nil {
			changes[i] = c.published[row]
			continue
		}
		change, err := b.meanChange(ctx, e.trials[row], c, done)
		if err != nil {
			return nil, err
		}
		changes[i] = change
	}
	return changes, nil
}

// usualDraws is how often the inputs' probabilities are drawn: the sources' own are not published.
const usualDraws = 3

func (b *bench) meanChange(ctx context.Context, t trial, c column, done runs) (mean float64, err error) {
	path, err := b.start(ctx, t.circuit, c.ownResyn)
	if err != nil {
		return 0, err
	}
	commands, draws := c.commands, usualDraws
	if c.searches {
		commands, draws = fmt.Sprintf("%s -effort %g", commands, b.effort), 1
	}
	for draw := range draws {
		setUp := fmt.Sprintf("%s; set_activity -profile %s -seed %d; ", c.conditions, cmp.Or(c.profile, t.profile, "uniform"), draw+1)
		before, err := done.once(ctx, path, setUp)
		if err != nil {
			return 0, err
		}
		after, err := done.once(ctx, path, setUp+commands)
		if err != nil {
			return 0, err
		}
		mean += c.figure(before, after) / float64(draws)
	}
	return mean, nil
}

// runs holds results by their file and commands, for columns that differ in their figure alone.
type runs map[[2]string]*engine.Design

func (r runs) once(ctx context.Context, path, commands string) (_ *engine.Design, err error) {
	key := [2]string{path, commands}
	if r[key] == nil {
		r[key], err = run(ctx, path, commands)
	}
	return r[key], err
}
