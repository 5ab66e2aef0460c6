package program

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// collectRarelyWhileSmall lets a small heap gather more garbage than Go would, which saves a
// twentieth of a short search. It sets the pace anew after each collection, unless the user has set GOGC.
func collectRarelyWhileSmall() {
	const garbageBytes, usualPercent, mostPercent = 96 << 20, 100, 2400
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(min(max(100*garbageBytes/(1+live[0].Value.Uint64()), usualPercent), mostPercent)))
	runtime.AddCleanup(new(*byte), func(struct{}) { collectRarelyWhileSmall() }, struct{}{})
}
