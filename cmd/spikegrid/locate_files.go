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
	piped      []byte // the contents, if they cannot be read twice
	info       input.Info
	first, end int // the frames to solve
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
	opened, release, err := file.open(s.read)
	if err != nil {
		return file, err
	}
	release()
	file.info, file.end = opened.Info, opened.Len()
	if s.frames != nil {
		if file.first, file.end = s.frames[0]-1, min(s.frames[1], file.end); file.first >= file.end {
			return file, fmt.Errorf("--frames starts at %d, and the last frame is %d", s.frames[0], opened.Len())
		}
	}
	return file, nil
}

func (f *dataFile) open(options input.Options) (opened *input.File, release func(), err error) {
	if f.piped != nil {
		opened, err = input.Open(bytes.NewReader(f.piped), int64(len(f.piped)), options)
		return opened, func() {}, err
	}
	handle, err := os.Open(f.name)
	if err != nil {
		return nil, nil, err
	}
	release = func() { _ = handle.Close() }
	stat, err := handle.Stat()
	if err == nil {
		opened, err = input.Open(handle, stat.Size(), options)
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

func (f *dataFile) isImage() bool { return len(f.info.Size) == 2 }
