// Command native is the native half of `make bench`. It times one piece of
// work, and prints a Measure of bench/measure.js.
//
//	native < SCENE                  configure and solve
//	native -file FILE < OPTIONS     open, plan, solve and refit
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"io"
	"log"
	"os"
	"runtime"
	"runtime/pprof"
	"time"

	"example.org/spikegrid/core"
	"example.org/spikegrid/input"
	"example.org/spikegrid/locate"
	"example.org/spikegrid/scene"
)

type outcome struct {
	Status    core.Status `json:"status"`
	Objective float64     `json:"objective"`
	Gap       float64     `json:"gap"`
	Vertices  int         `json:"vertices,omitzero"`
}

type measure struct {
	outcome
	Times []float64 `json:"times"`
	Bytes uint64    `json:"bytes"`
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func solve(text []byte) outcome {
	setup := must(must(scene.Decode(text)).Build())
	result := must(core.New(setup.Problem, setup.Settings)).Solve(context.Background())
	return outcome{result.Status, result.Objective, result.Gap, result.History[len(result.History)-1].Vertices}
}

func find(data, text []byte) outcome {
	var options locate.Options
	must(0, json.Unmarshal(text, &options))
	ctx := context.Background()
	file := must(input.Open(bytes.NewReader(data), int64(len(data)), input.Options{}))
	_, report, err := must(locate.New(ctx, file, options)).Locate(ctx, 0)
	must(0, err)
	return outcome{Status: report.Status, Objective: report.Objective, Gap: report.Gap}
}

func main() {
	file := flag.String("file", "", "a data file in which to locate sources")
	budget := flag.Duration("for", time.Second, "repeat for this long")
	runs := flag.Int("runs", 1, "and at least this often")
	profile := flag.String("profile", "", "write a CPU profile here")
	flag.Parse()

	text := must(io.ReadAll(os.Stdin))
	work := func() outcome { return solve(text) }
	if *file != "" {
		data := must(os.ReadFile(*file))
		work = func() outcome { return find(data, text) }
	}
	if *profile != "" {
		must(0, pprof.StartCPUProfile(must(os.Create(*profile))))
		defer pprof.StopCPUProfile()
	}

	var m measure
	for began := time.Now(); len(m.Times) < *runs || time.Since(began) < *budget; {
		start := time.Now()
		m.outcome = work()
		m.Times = append(m.Times, time.Since(start).Seconds()*1000)
		if m.Bytes == 0 {
			var stats runtime.MemStats
			runtime.ReadMemStats(&stats)
			m.Bytes = stats.Sys
		}
	}
	must(0, json.NewEncoder(os.Stdout).Encode(m))
}
