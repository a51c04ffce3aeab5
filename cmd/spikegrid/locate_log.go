package main

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// locateLog tells on standard error what was estimated and assumed and, on a terminal, how far the run is.
type locateLog struct {
	out         io.Writer
	quiet, live bool
	done, total int
	sources     int
	start, last time.Time
	hasUnit     bool // whether a pixel size was given
	file        *dataFile
	tallies     []tally // of its channels
}

func newLocateLog(c console, files []*dataFile, s *locateSettings) *locateLog {
	l := &locateLog{out: c.err, quiet: s.quiet, hasUnit: s.options.PixelSize != 0, start: time.Now()}
	for _, file := range files {
		l.total += file.count()
	}
	// Rows that scroll by on the same terminal would tear the line, and show progress themselves.
	l.live = !s.quiet && isTerminal(c.err) && (l.total == 1 || !isTerminal(c.out))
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

func (l *locateLog) frame(o outcome) {
	if o.file != l.file {
		l.close()
		l.file, l.tallies = o.file, make([]tally, len(o.file.channels))
		l.say(o.file.label(), o.info().Notes...)
		if size := o.info().PixelSize; size > 0 && !l.hasUnit {
			l.say(o.file.label(), fmt.Sprintf("positions are in pixels; the file states a pixel size of %g nm, which --pixel-size %[1]g applies", size))
		}
	}
	l.say(o.label(), l.tallies[o.channel].add(o)...)
	if l.done++; o.report != nil {
		l.sources += len(o.report.Sources)
	}
	if l.done == l.total {
		l.close()
	} else if time.Since(l.last) > 100*time.Millisecond {
		l.progress()
	}
}

// close sums up the file at hand.
func (l *locateLog) close() {
	l.erase()
	for _, t := range l.tallies {
		l.say(t.label, t.summary()...)
	}
	l.tallies = nil
}

func (l *locateLog) say(label string, lines ...string) {
	if l.quiet {
		return
	}
	// A name must not steer the terminal.
	if strings.ContainsFunc(label, unicode.IsControl) {
		label = strconv.Quote(label)
	}
	for _, line := range lines {
		l.erase()
		fmt.Fprintf(l.out, "%s: %s\n", label, line)
	}
}

func (l *locateLog) progress() {
	if !l.live {
		return
	}
	l.erase()
	fmt.Fprintf(l.out, "%d of %d frames, %d sources", l.done, l.total, l.sources)
	if l.last = time.Now(); l.done > 0 {
		left := time.Since(l.start) / time.Duration(l.done) * time.Duration(l.total-l.done)
		fmt.Fprintf(l.out, ", %v left", left.Round(time.Second))
	}
}

// erase removes the progress line.
func (l *locateLog) erase() {
	if l.live {
		fmt.Fprintf(l.out, "\r%s\r", strings.Repeat(" ", 60))
		l.last = time.Time{}
	}
}
