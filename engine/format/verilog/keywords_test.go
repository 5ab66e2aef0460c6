package verilog

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

// TestEveryKeywordInEveryPlace puts each keyword between any two words of a
// module. The reader must come back, and name the file if it refuses.
func TestEveryKeywordInEveryPlace(t *testing.T) {
	words := strings.Fields(`module m #( parameter N = 1 ) ( input c , input [ N : 0 ] a , output reg q ) ; wire w = ^ a ; and g ( v , w , c ) ;
		s #( 1 ) u ( . x ( w ) ) ; initial q = 0 ; always @ ( posedge c ) begin if ( v ) q <= { w } ; else q <= w ? c : 1 ; end endmodule
		module s ( x ) ; parameter P = 0 ; input x ; wire y = x ; endmodule`)
	if _, _, err := Read("f", []byte(strings.Join(words, " ")), nil); err != nil {
		t.Fatal(err)
	}
	for _, keyword := range slices.Concat(slices.Collect(maps.Keys(unsupported)), slices.Collect(maps.Keys(structural))) {
		for at := range len(words) + 1 {
			source := strings.Join(slices.Concat(words[:at], []string{keyword}, words[at:]), " ")
			if _, _, err := Read("f", []byte(source), nil); err != nil && !strings.HasPrefix(err.Error(), "f:1: ") {
				t.Errorf("%s before word %d: %v", keyword, at, err)
			}
		}
	}
}
