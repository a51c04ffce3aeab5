//go:build js && wasm

package main

import (
	"runtime"
	"runtime/debug"
)

// How much the heap may grow between collections. With Go's default of 4 MB a
// drag collects every frame or two, on the one thread.
const (
	leastHeadroom = 16 << 20
	ampleHeadroom = 128 << 20
)

// tuneCollector lets a heap triple while that is cheap, and a large one grow by
// half, since WebAssembly never returns memory. It runs again after each collection.
func tuneCollector() {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	// Go scales its least heap, 4 MB, by the percentage too.
	live := max(stats.HeapAlloc, 4<<20)
	headroom := max(leastHeadroom, min(2*live, ampleHeadroom), live/2)
	debug.SetGCPercent(int(100 * headroom / live))
	runtime.AddCleanup(new(*byte), func(struct{}) { tuneCollector() }, struct{}{})
}

// holdCollector puts off collections until release is called.
func holdCollector() (release func()) {
	percent := debug.SetGCPercent(-1)
	return func() { debug.SetGCPercent(percent) }
}

func memory(_ *session, c *call) (any, error) {
	return map[string]int{"bytes": must(c.host.call("memory").Int())}, nil
}
