package program

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// askForHugePages saves a short run the faults of some 25,000 small pages, which are a twentieth of its time.
// Go does not ask for them itself. So the start of the heap is marked while it is one slice, and given back untouched.
func askForHugePages() {
	const heapBytes = 128 << 20
	unix.Madvise(make([]byte, heapBytes), unix.MADV_HUGEPAGE) // only advice, which the system may refuse
	runtime.GC()
}
