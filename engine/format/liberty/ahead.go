package liberty

import (
	"slices"
	"strings"

	"aigsh/engine/internal/base/parallel"
)

// A stretch is statements of a library group that were parsed before their turn, on a guess of where one starts.
// If the guess was wrong, the parser never stands at that place, and the stretch goes unused.
type stretch struct {
	end  int
	body []statement
}

// parseAhead parses a file in about that many stretches, on all threads. It returns them by their starts.
func parseAhead(text string, count int) map[int]stretch {
	var starts []int
	for part := range count {
		from, to := part*len(text)/count, (part+1)*len(text)/count
		if at := strings.Index(text[from:to], " cell ("); at >= 0 {
			starts = append(starts, from+at+1)
		}
	}
	found, ends := make([]stretch, len(starts)), append(slices.Clone(starts), len(text))[1:]
	parallel.For(len(starts), func(i int) { found[i] = (&parser{text: text, at: starts[i]}).stretchTo(ends[i]) })
	byStart := map[int]stretch{}
	for i, s := range found {
		byStart[starts[i]] = s
	}
	return byStart
}

// stretchTo stops short of anything that is no statement, and leaves that to the parser whose turn it is.
func (p *parser) stretchTo(end int) (s stretch) {
	for p.peek(); p.at < end; p.peek() {
		next, err := p.statement(1)
		if err != nil {
			break
		}
		for p.peek(); strings.HasPrefix(p.text[p.at:], ";"); p.peek() {
			p.at++
		}
		s.end, s.body = p.at, append(s.body, next)
	}
	return s
}
