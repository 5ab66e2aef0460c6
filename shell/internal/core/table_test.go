package core

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestATableFitsItsTerminalAndLosesNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		var words []string
		text := func(stem string, most int) string {
			first := len(words)
			for range 1 + rng.IntN(most) {
				words = append(words, stem+strconv.Itoa(1000+len(words)))
			}
			return strings.Join(words[first:], " ")
		}
		header, rows := []string{text("h", 1)}, [][]string{{text("name", 1)}, {text("name", 1)}}
		for range rng.IntN(10) {
			header = append(header, text("h", 2))
			stem, most := "", 1
			if rng.IntN(3) == 0 {
				stem, most = "word", 12
			}
			for r := range rows {
				rows[r] = append(rows[r], text(stem, most))
			}
		}
		output := new(strings.Builder)
		sh := New(output, output, nil)
		sh.Tutor = new(tutor) // which stands for a terminal
		sh.PrintTable(header, rows)
		if widest(strings.Split(output.String(), "\n")) > TextWidth {
			t.Fatalf("this is wider than %d:\n%s", TextWidth, output)
		}
		for _, word := range words {
			if !strings.Contains(output.String(), word) {
				t.Fatalf("this lacks %s:\n%s", word, output)
			}
		}

		output.Reset()
		New(output, output, nil).PrintTable(header, rows)
		if strings.Count(output.String(), "\n") != 2+len(rows) {
			t.Fatalf("a pipe should get a line for each row:\n%s", output)
		}
	}
}
