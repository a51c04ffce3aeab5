//go:build !unix

package main

import "time"

var started = time.Now()

// cpuSeconds is the wall time here, which on one idle core is the same.
func cpuSeconds() float64 { return time.Since(started).Seconds() }
