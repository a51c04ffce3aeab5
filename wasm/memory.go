//go:build js && wasm

package main

import (
	"runtime"
	"runtime/debug"
)

// headroom is the least that the heap may grow between collections. With Go's
// default of 4 MB a drag collects every frame or two, on the one thread.
const headroom = 16 << 20

// tuneCollector gives a small heap its headroom and a large one half its size,
// since WebAssembly never returns memory. It runs again after each collection.
func tuneCollector() {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	// Go scales its least heap, 4 MB, by the percentage too.
	live := max(stats.HeapAlloc, 4<<20)
	debug.SetGCPercent(int(max(100*headroom/live, 50)))
	runtime.AddCleanup(new(*byte), func(struct{}) { tuneCollector() }, struct{}{})
}

func memory(_ *session, c *call) (any, error) {
	return map[string]int{"bytes": must(c.host.call("memory").Int())}, nil
}
