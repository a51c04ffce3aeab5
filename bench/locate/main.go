// Command locate measures the whole of package locate, as CPU time on one core,
// and prints a Markdown table.
//
//	go run ./bench/locate [-against SPIKEGRID] [REGEXP]
//
// The regular expression picks rows; that of 10,000 frames runs only if it is
// picked. With -against, another build of the command line runs the same stacks.
// Public data are read from $SPIKEGRID_DATA or ../shared/data, and skipped if absent.
package main

import (
	"bytes"
	"cmp"
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"example.org/spikegrid/core"
	"example.org/spikegrid/input"
	"example.org/spikegrid/locate"
)

// work is a row of the table. Either file returns a TIFF, or stack the frames.
type work struct {
	name      string
	file      func() []byte
	stack     func() locate.Stack
	onRequest bool
}

func works() []work {
	list := []work{
		{name: "sparse stack, 50 frames of 256×256", file: func() []byte { return tiff(movie{50, 256, 65}) }},
		{name: "dense_tubes.tif", file: public("dense_tubes.tif")},
		{name: "dense_uniform.tif", file: public("dense_uniform.tif")},
	}
	for _, shape := range []struct {
		name string
		mix  float64
	}{{"Gaussian", 0}, {"pseudo-Voigt", 0.5}, {"Lorentzian", 1}} {
		for _, samples := range []int{10_000, 100_000} {
			list = append(list, work{name: fmt.Sprintf("%s lines, %d samples", shape.name, samples), stack: func() locate.Stack {
				return locate.Frames{spectrum(samples, shape.mix)}
			}})
		}
	}
	return append(list, work{name: "sparse stack, 10000 frames of 64×64", onRequest: true, stack: func() locate.Stack { return loop{open(tiff(movie{50, 64, 4})), 10_000} }})
}

func public(name string) func() []byte {
	return func() []byte {
		data, _ := os.ReadFile(filepath.Join(cmp.Or(os.Getenv("SPIKEGRID_DATA"), "../shared/data"), name))
		return data
	}
}

func open(data []byte) *input.File {
	return must(input.Open(bytes.NewReader(data), int64(len(data)), input.Options{}))
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	against := flag.String("against", "", "another spikegrid `program`, to time beside this one")
	flag.Parse()
	pick := must(regexp.Compile(flag.Arg(0)))
	runtime.GOMAXPROCS(1)
	fmt.Println("| Work | Sources | CPU, s | Of which the survey | Per frame, ms | MB in the first and last tenth | The other program, s |\n|---|--:|--:|--:|--:|--:|--:|")
	for _, w := range works() {
		if !pick.MatchString(w.name) || w.onRequest && flag.Arg(0) == "" {
			continue
		}
		if w.stack != nil {
			fmt.Printf("| %s | %s | |\n", w.name, measure(w.stack()))
		} else if data := w.file(); data != nil {
			fmt.Printf("| %s | %s | %s |\n", w.name, measure(open(data)), other(*against, data))
		}
	}
}

// measure returns the table's cells for one stack.
func measure(stack locate.Stack) string {
	debug.FreeOSMemory()
	ctx, start := context.Background(), cpuSeconds()
	l := must(locate.New(ctx, stack, locate.Options{}))
	survey, sources, n := cpuSeconds()-start, 0, stack.Len()
	var first, last float64
	for index := range n {
		_, report, err := l.Locate(ctx, index)
		if err != nil || report.Status != core.Converged {
			return fmt.Sprintf("frame %d did not converge: %v | | | |", index+1, err)
		}
		sources += len(report.Sources)
		if index <= n/10 {
			first = max(first, megabytes())
		}
		if index >= n-1-n/10 {
			last = max(last, megabytes())
		}
	}
	all := cpuSeconds() - start
	return fmt.Sprintf("%d | %.2f | %.2f | %.1f | %.0f, %.0f", sources, all, survey, 1000*all/float64(n), first, last)
}

// megabytes is the memory that the runtime holds from the system, the data included.
func megabytes() float64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return float64(samples[0].Value.Uint64()-samples[1].Value.Uint64()) / (1 << 20)
}

func other(program string, data []byte) string {
	if program == "" {
		return ""
	}
	command := exec.Command(program, "locate", "-", "--jobs", "1", "--quiet")
	command.Stdin, command.Env = bytes.NewReader(data), append(os.Environ(), "GOMAXPROCS=1")
	if err := command.Run(); err != nil {
		return err.Error()
	}
	return fmt.Sprintf("%.2f", (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds())
}
