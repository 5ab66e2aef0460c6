package arith

import (
	"math/bits"

	"aigsh/engine/aig"
	"aigsh/engine/internal/prove/cases"
)

// A signature is a signal's values in some vectors.
type signature [16]uint64

func (s signature) xor(mask uint64) signature {
	for i := range s {
		s[i] ^= mask
	}
	return s
}

// key is the same for a signature and its complement, and that of an XOR is the XOR of the keys.
func (s *signature) key() (key uint64) {
	mask := -(s[0] & 1)
	for _, word := range s {
		key ^= key<<13 ^ word ^ mask
		key ^= key >> 7
		key = bits.RotateLeft64(key, 23)
	}
	return key
}

func parity(x, y, z signature) signature {
	for i := range x {
		x[i] ^= y[i] ^ z[i]
	}
	return x
}

func majority(x, y, z signature) signature {
	for i := range x {
		x[i] = x[i]&y[i] | z[i]&(x[i]|y[i])
	}
	return x
}

// simulate returns the signatures of all nodes in a case.
func simulate(net *aig.Network, finder *cases.Finder, given []aig.Lit) []signature {
	signatures := make([]signature, net.Len())
	for word := range len(signature{}) {
		// The carries at the top of a product are rare under fair coins.
		lean := [...]cases.Lean{cases.Fair, cases.High, cases.Fair, cases.High, cases.Fair, cases.Low}[word%6]
		for id, value := range finder.Sample(given, lean) {
			signatures[id][word] = value
		}
	}
	return signatures
}
