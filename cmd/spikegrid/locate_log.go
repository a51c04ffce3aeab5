package main

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"
	"unicode"

	"example.org/spikegrid/core"
)

// locateLog tells on standard error what was estimated and assumed and, on a terminal, how far the run is.
type locateLog struct {
	out         io.Writer
	quiet, live bool
	done, total int
	sources     int
	start, last time.Time
	noted       map[string]bool // for the current file
}

func newLocateLog(c console, files []*dataFile, quiet bool) *locateLog {
	l := &locateLog{out: c.err, quiet: quiet, start: time.Now()}
	for _, file := range files {
		l.total += file.end - file.first
	}
	// Rows that scroll by on the same terminal would tear the line, and show progress themselves.
	l.live = !quiet && isTerminal(c.err) && (l.total == 1 || !isTerminal(c.out))
	l.progress()
	return l
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	stat, err := file.Stat()
	null, _ := os.Stat(os.DevNull)
	return err == nil && stat.Mode()&os.ModeCharDevice != 0 && !os.SameFile(stat, null)
}

// frame sums up each file's first frame, and any that stopped at a limit.
func (l *locateLog) frame(o outcome) {
	l.done++
	isFirst := o.index == o.file.first
	if isFirst {
		l.noted = map[string]bool{}
		for _, note := range o.file.info.Notes {
			l.note(o.file.label(), note)
		}
	}
	const mostNotes = 10
	for _, note := range o.estimates.Notes {
		if !l.noted[note] && len(l.noted) < mostNotes {
			l.noted[note] = true
			l.note(o.label(), note)
		}
	}
	if r, e := o.report, o.estimates; r != nil {
		l.sources += len(r.Sources)
		if isFirst || r.Status != core.Converged {
			l.note(o.label(), fmt.Sprintf("sigma %.4g, noise %.4g, lambda %.4g, background %s; sources %d; %s, gap %.2g of %.6g",
				e.Sigma, e.Noise, e.Lambda, e.Background, len(r.Sources), r.Status, r.Gap, r.Objective))
		}
	}
	if l.done == l.total {
		l.close()
	} else if time.Since(l.last) > 100*time.Millisecond {
		l.progress()
	}
}

func (l *locateLog) note(label, text string) {
	if l.quiet {
		return
	}
	// A name must not steer the terminal.
	if strings.ContainsFunc(label, unicode.IsControl) {
		label = strconv.Quote(label)
	}
	l.close()
	fmt.Fprintf(l.out, "%s: %s\n", label, text)
}

func (l *locateLog) progress() {
	if !l.live {
		return
	}
	l.close()
	fmt.Fprintf(l.out, "%d of %d frames, %d sources", l.done, l.total, l.sources)
	if l.last = time.Now(); l.done > 0 {
		left := time.Since(l.start) / time.Duration(l.done) * time.Duration(l.total-l.done)
		fmt.Fprintf(l.out, ", %v left", left.Round(time.Second))
	}
}

// close erases the progress line.
func (l *locateLog) close() {
	if l.live {
		fmt.Fprintf(l.out, "\r%s\r", strings.Repeat(" ", 60))
		l.last = time.Time{}
	}
}
