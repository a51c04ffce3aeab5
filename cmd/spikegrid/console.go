package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// console holds a run's standard streams.
type console struct {
	in       io.Reader
	out, err io.Writer
}

// read returns the contents of a file, or of standard input for "-", unless
// they exceed limit bytes. Its errors leave the name to the caller.
func (c console) read(ctx context.Context, name string, limit int64) ([]byte, error) {
	type outcome struct {
		data []byte
		err  error
	}
	// A terminal or a pipe may block for ever, and Ctrl-C must still work.
	done := make(chan outcome, 1)
	go func() {
		data, err := c.readAll(name, limit)
		if pathError, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathError.Err
		}
		done <- outcome{data, err}
	}()
	select {
	case o := <-done:
		return o.data, o.err
	case <-ctx.Done():
		return nil, errors.New("interrupted while reading")
	}
}

func (c console) readAll(name string, limit int64) ([]byte, error) {
	tooLarge := fmt.Errorf("is larger than the limit of %d MiB", limit>>20)
	r := c.in
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.Size() > limit {
			return nil, tooLarge
		}
		r = file
	}
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, err
}

// print writes text to standard output, and returns what an action would.
func (c console) print(text string) (int, error) {
	if _, err := io.WriteString(c.out, text); err != nil {
		return exitFailure, err
	}
	return exitOK, nil
}

// printJSON is print for a value, indented.
func (c console) printJSON(value any) (int, error) {
	text, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return exitFailure, err
	}
	return c.print(string(text) + "\n")
}
