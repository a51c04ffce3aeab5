package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"example.org/spikegrid/input"
)

// maxPipedBytes bounds what is read from a pipe, which has to be held in memory.
const maxPipedBytes = 1 << 30

// dataFile is a file that has been checked, and is opened again when its turn comes.
type dataFile struct {
	name       string
	piped      []byte       // the contents, if they cannot be read twice
	channels   []input.Info // each is solved apart; most files have one
	first, end int          // the frames to solve, which each channel counts for itself
}

func surveyFiles(ctx context.Context, c console, names []string, s *locateSettings) ([]*dataFile, error) {
	var files []*dataFile
	for _, name := range names {
		file, err := surveyFile(ctx, c, name, s)
		if pathError, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathError.Err
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.label(), withFlag(err))
		}
		files = append(files, file)
	}
	return files, nil
}

func surveyFile(ctx context.Context, c console, name string, s *locateSettings) (file *dataFile, err error) {
	file = &dataFile{name: name}
	if ctx.Err() != nil {
		return file, errors.New("interrupted while reading")
	}
	if stat, err := os.Stat(name); name == "-" || err != nil || !stat.Mode().IsRegular() {
		if file.piped, err = c.read(ctx, name, maxPipedBytes); err != nil {
			return file, err
		}
	}
	opened, release, err := file.open(ctx, s.read)
	if ctx.Err() != nil {
		return file, errors.New("interrupted while reading")
	} else if err != nil {
		return file, err
	}
	release()
	for _, channel := range opened.ByChannel() {
		file.channels, file.end = append(file.channels, channel.Info), max(file.end, channel.Len())
	}
	switch {
	case !file.isImage() && s.options.PixelSize != 0:
		return file, errors.New("--pixel-size: is for images, and this is a signal")
	case !file.isImage() && s.frames != nil:
		return file, errors.New("--frames: is for images, and this is a signal")
	case s.frames != nil && s.frames[0] > file.end:
		return file, fmt.Errorf("--frames starts at %d, and the last frame is %d", s.frames[0], file.end)
	case s.frames != nil:
		file.first, file.end = s.frames[0]-1, min(s.frames[1], file.end)
	}
	return file, nil
}

func (f *dataFile) open(ctx context.Context, options input.Options) (opened *input.File, release func(), err error) {
	if f.piped != nil {
		opened, err = input.OpenContext(ctx, bytes.NewReader(f.piped), int64(len(f.piped)), options)
		return opened, func() {}, err
	}
	handle, err := os.Open(f.name)
	if err != nil {
		return nil, nil, err
	}
	release = func() { _ = handle.Close() }
	stat, err := handle.Stat()
	if err == nil {
		opened, err = input.OpenContext(ctx, handle, stat.Size(), options)
	}
	if err != nil {
		release()
	}
	return opened, release, err
}

func (f *dataFile) label() string {
	if f.name == "-" {
		return "standard input"
	}
	return f.name
}

func (f *dataFile) isImage() bool { return len(f.channels[0].Size) == 2 }

// count returns how many frames are to be solved, in all channels.
func (f *dataFile) count() (frames int) {
	for _, channel := range f.channels {
		frames += max(0, min(f.end, channel.Frames)-f.first)
	}
	return frames
}
