package ident_test

import (
	"slices"
	"testing"

	"aigsh/internal/ident"
)

func TestSplitBitUndoesOnlyBit(t *testing.T) {
	for name, isBit := range map[string]bool{"a[3]": true, "a[-1]": true, "m[1][2]": true, "a[03]": false, "a[+1]": false, "a[]": false, "a[1]b": false, "a": false} {
		if bus, index, ok := ident.SplitBit(name); ok != isBit || ok && ident.Bit(bus, index) != name {
			t.Errorf("%s gives %q, %d, %t", name, bus, index, ok)
		}
	}
}

func TestPoolNeverRepeatsAName(t *testing.T) {
	names := []string{"a", "a_1", "n7"}
	pool := ident.PoolOf(names)
	names = append(names, pool.Fresh("a"), pool.Fresh("a"), pool.Fresh("b"), pool.Node(7), pool.Node(8))
	if distinct := slices.Compact(slices.Sorted(slices.Values(names))); len(distinct) != len(names) || !slices.Contains(names, "b") {
		t.Errorf("the names are %q", names)
	}
}
