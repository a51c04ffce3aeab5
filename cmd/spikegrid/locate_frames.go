package main

import (
	"context"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"example.org/spikegrid/input"
	"example.org/spikegrid/locate"
	"example.org/spikegrid/scene"
)

// samplesAtOnce bounds the memory of large frames, by solving fewer at a time than there are cores.
const samplesAtOnce = 1 << 24

// smallFrame is the most samples for which memory is traded for time. Such a frame leaves
// little but garbage, and collecting less often saves a fifth of the time for 25 MB.
const smallFrame = 256 * 256

// outcome is what became of one frame.
type outcome struct {
	file           *dataFile
	channel, index int // in file.channels, and among that channel's frames
	place          input.Place
	plan           *locate.Plan
	report         *locate.Report // nil if the scene was asked for; beside an interruption's error, the best so far
	proof          *scene.Result  // if it was asked for
	err            error
}

func (o outcome) info() input.Info { return o.file.channels[o.channel] }

func (o outcome) channelName() string {
	if info := o.info(); info.Channel > 0 {
		return info.Channels[info.Channel-1]
	}
	return ""
}

// channelLabel names the file, and the channel if it has several.
func (o outcome) channelLabel() string {
	label := o.file.label()
	if number := o.info().Channel; number > 0 {
		label += fmt.Sprintf(", channel %d", number)
	}
	if name := o.channelName(); name != "" {
		label += " (" + name + ")"
	}
	return label
}

func (o outcome) label() string {
	if o.info().Frames == 1 {
		return o.channelLabel()
	}
	return fmt.Sprintf("%s, frame %d", o.channelLabel(), o.index+1)
}

// scene is the frame's problem, under a name without the file's folder.
func (o outcome) scene() scene.Scene {
	s := o.plan.Scene
	s.Name = filepath.Base(o.file.label()) + o.label()[len(o.file.label()):]
	return s
}

// locateFrames solves several frames at once and yields them in order, the channels
// within each frame, so that ranges of frames concatenate. It runs only a little
// ahead of its reader, so memory does not grow with their number.
func locateFrames(ctx context.Context, files []*dataFile, s *locateSettings) iter.Seq[outcome] {
	largest := 1
	for _, file := range files {
		samples := 1
		for _, n := range file.channels[0].Size {
			samples *= n
		}
		largest = max(largest, samples)
	}
	jobs := min(s.jobs, max(samplesAtOnce/largest, 1), 1024)
	if largest <= smallFrame && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(250)
	}
	return func(yield func(outcome) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		queue, busy := make(chan chan outcome, 4*jobs), make(chan struct{}, jobs)
		go func() {
			defer close(queue)
			for _, file := range files {
				shared := share(ctx, file, s)
				for index := file.first; index < file.end; index++ {
					for channel, info := range file.channels {
						if ctx.Err() != nil {
							return
						} else if index >= info.Frames {
							continue
						}
						done := make(chan outcome, 1)
						queue <- done
						busy <- struct{}{}
						go func() {
							done <- shared.solve(ctx, outcome{file: file, channel: channel, index: index}, s)
							<-busy
						}()
					}
				}
			}
		}()
		wanted := true
		for done := range queue {
			if o := <-done; wanted && !yield(o) {
				wanted = false
				cancel()
			}
		}
	}
}

// sharedFile is opened by the first of its frames to start, and closed by the last to end.
type sharedFile struct {
	channels func() ([]sharedChannel, error)
	release  func()
	left     atomic.Int64
}

type sharedChannel struct {
	*input.File
	locator func() (*locate.Locator, error) // of all its frames, so that every range gets the same estimates
}

func share(ctx context.Context, file *dataFile, s *locateSettings) *sharedFile {
	shared := &sharedFile{release: func() {}}
	shared.left.Store(int64(file.count()))
	shared.channels = sync.OnceValues(func() (channels []sharedChannel, err error) {
		opened, release, err := file.open(ctx, s.read)
		if err != nil {
			return nil, err
		}
		shared.release = release
		for _, channel := range opened.ByChannel() {
			locator := sync.OnceValues(func() (*locate.Locator, error) { return locate.New(ctx, channel, s.options) })
			channels = append(channels, sharedChannel{channel, locator})
		}
		if len(channels) != len(file.channels) {
			return nil, fmt.Errorf("has changed since it was first read, and now has %d channels", len(channels))
		}
		return channels, nil
	})
	return shared
}

func (f *sharedFile) solve(ctx context.Context, o outcome, s *locateSettings) outcome {
	defer func() {
		if f.left.Add(-1) == 0 {
			f.release()
		}
	}()
	var channels []sharedChannel
	var locator *locate.Locator
	if channels, o.err = f.channels(); o.err != nil {
		return o
	}
	o.place = channels[o.channel].Place(o.index)
	if locator, o.err = channels[o.channel].locator(); o.err != nil {
		return o
	}
	if s.format != "scene" && s.proofs == "" {
		o.plan, o.report, o.err = locator.Locate(ctx, o.index)
	} else if o.plan, o.err = locator.Plan(ctx, o.index); o.err == nil && s.proofs != "" {
		o.report, o.proof, o.err = solveWithProof(ctx, o.plan.Scene)
	}
	return o
}
