package espresso

import (
	"slices"
	"testing"

	"aigsh/engine/logic"
)

func TestPrimesIncludeTheConsensus(t *testing.T) {
	for _, c := range []struct{ off, want []string }{
		{[]string{"10-", "000", "010"}, []string{"-11", "0-1", "11-"}}, // a multiplexer
		{nil, []string{"---"}},
		{[]string{"0--", "1--"}, nil},
	} {
		primes, ok := Primes(t.Context(), logic.CoverOf(3, c.off...))
		var rows []string
		for i := range primes.Len() {
			rows = append(rows, string(primes.AppendRow(nil, i)))
		}
		slices.Sort(rows)
		if !ok || !slices.Equal(rows, c.want) {
			t.Errorf("off %v has the primes %v, want %v", c.off, rows, c.want)
		}
	}
}
