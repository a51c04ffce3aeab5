package locate

import (
	"context"
	"math"
	"math/bits"

	"example.org/spikegrid/input"
	"example.org/spikegrid/locate/internal/field"
)

// Stack is a sequence of frames, such as an [*input.File].
type Stack interface {
	Len() int
	Frame(index int) (*input.Frame, error)
}

// Frames is a [Stack] in memory.
type Frames []*input.Frame

// Len implements [Stack].
func (f Frames) Len() int { return len(f) }

// Frame implements [Stack].
func (f Frames) Frame(index int) (*input.Frame, error) {
	if index < 0 || index >= len(f) {
		return nil, refuse("frame", "must be between 0 and %d, not %d", len(f)-1, index)
	}
	return f[index], nil
}

// spreadOrder lists some of n frames so that each start of the list is spread over them all.
func spreadOrder(n int) (order []int) {
	const most = 256
	listed := map[int]bool{}
	for k := range most {
		// The middle comes first, since a movie often starts dark or dazzled.
		if index := (int(bits.Reverse8(uint8(k))^most/2)*n + n/2) / most; !listed[index] {
			order, listed[index] = append(order, index), true
		}
	}
	return order
}

// spread yields frames from all over the stack that are sampled like the first
// of them that can be read. A damaged frame is reported when its turn comes.
func (l *Locator) spread(yield func(*field.Field) bool) {
	for _, index := range spreadOrder(l.stack.Len()) {
		if w, err := l.window(index); err == nil && w.sampling.isLike(l.sampling) && !yield(w.Field) {
			return
		}
	}
}

// sampling is the size of a window, and its step in the units of Options.Sigma.
type sampling struct {
	size      field.Box
	sigmaUnit float64
}

func (s sampling) isLike(other sampling) bool {
	return s.size == other.size && math.Abs(s.sigmaUnit/other.sigmaUnit-1) < 1e-3
}

// firstSampling returns that of the first of the spread frames that can be read.
func (l *Locator) firstSampling(ctx context.Context) (s sampling, err error) {
	for _, index := range spreadOrder(l.stack.Len()) {
		var w *window
		if w, err = l.window(index); err == nil {
			return w.sampling, nil
		}
		if ctx.Err() != nil {
			break
		}
	}
	return s, err
}
