package main

import (
	"context"
	"fmt"
	"iter"
	"sync"
	"sync/atomic"

	"example.org/spikegrid/locate"
	"example.org/spikegrid/scene"
)

// samplesAtOnce bounds the memory of large frames, by solving fewer at a time than there are cores.
const samplesAtOnce = 1 << 24

// outcome is what became of one frame.
type outcome struct {
	file      *dataFile
	index     int
	estimates locate.Estimates
	report    *locate.Report // nil if the scene was asked for
	scene     *scene.Scene
	err       error
}

func (o outcome) label() string {
	if o.file.info.Frames == 1 {
		return o.file.label()
	}
	return fmt.Sprintf("%s, frame %d", o.file.label(), o.index+1)
}

// locateFrames solves several frames at once and yields them in order. It runs
// only a little ahead of its reader, so memory does not grow with their number.
func locateFrames(ctx context.Context, files []*dataFile, s *locateSettings) iter.Seq[outcome] {
	jobs := s.jobs
	for _, file := range files {
		samples := 1
		for _, n := range file.info.Size {
			samples *= n
		}
		jobs = min(jobs, max(samplesAtOnce/samples, 1), 1024)
	}
	return func(yield func(outcome) bool) {
		ctx, cancel := context.WithCancel(ctx)
		queue, busy := make(chan chan outcome, 4*jobs), make(chan struct{}, jobs)
		go func() {
			defer close(queue)
			for _, file := range files {
				shared := share(ctx, file, s)
				for index := file.first; index < file.end && ctx.Err() == nil; index++ {
					done := make(chan outcome, 1)
					queue <- done
					busy <- struct{}{}
					go func() {
						done <- shared.solve(ctx, index, s)
						<-busy
					}()
				}
			}
		}()
		for done := range queue {
			if o := <-done; ctx.Err() == nil && !yield(o) {
				cancel()
			}
		}
		cancel()
	}
}

// sharedFile is opened by the first of its frames to start, and closed by the last to end.
type sharedFile struct {
	file    *dataFile
	locator func() (*locate.Locator, error)
	release func()
	left    atomic.Int64
}

func share(ctx context.Context, file *dataFile, s *locateSettings) *sharedFile {
	shared := &sharedFile{file: file, release: func() {}}
	shared.left.Store(int64(file.end - file.first))
	shared.locator = sync.OnceValues(func() (*locate.Locator, error) {
		opened, release, err := file.open(s.read)
		if err != nil {
			return nil, err
		}
		shared.release = release
		return locate.New(ctx, opened, s.options)
	})
	return shared
}

func (f *sharedFile) solve(ctx context.Context, index int, s *locateSettings) outcome {
	defer func() {
		if f.left.Add(-1) == 0 {
			f.release()
		}
	}()
	o := outcome{file: f.file, index: index}
	var locator *locate.Locator
	var plan *locate.Plan
	if locator, o.err = f.locator(); o.err != nil {
		return o
	}
	if plan, o.err = locator.Plan(ctx, index); o.err != nil {
		return o
	}
	if o.estimates = plan.Estimates; s.format == "scene" {
		o.scene = &plan.Scene
	} else {
		o.report, o.err = locate.Solve(ctx, plan.Scene)
	}
	return o
}
