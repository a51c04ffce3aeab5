package tree

import (
	"math"
	"math/rand/v2"
	"testing"
)

func randomTree(r *rand.Rand, space *Space) *Tree {
	t := New(space)
	for range 300 {
		leaves := t.Leaves()
		t.Split(leaves[r.IntN(len(leaves))])
	}
	return t
}

// widening is the space of a line that gets 16 times as wide along the second axis.
func widening(least float64) *Space {
	return NewGradedSpace(2, func(x [3]float64) [3]float64 { return [3]float64{least * math.Pow(16, x[1]), 0.36} })
}

func TestCellsFollowTheWidthAndKnowTheirAncestors(t *testing.T) {
	r, space := rand.New(rand.NewPCG(1, 1)), widening(0.001)
	for range 50 {
		chain := []Box{{}}
		for range 18 {
			children := space.AppendChildren(nil, chain[len(chain)-1])
			chain = append(chain, children[r.IntN(len(children))])
		}
		for level, box := range chain {
			if space.Ancestor(chain[18], int32(level)) != box {
				t.Fatalf("the ancestor at level %d is not %v", level, box)
			}
		}
		lo, hi := space.Extent(chain[18])
		growth := math.Pow(16, lo[1])
		aspect, lag := (hi[1]-lo[1])/0.36/((hi[0]-lo[0])/(0.001*growth)), float64(space.Lag(&chain[18]))
		if aspect < 0.49 || aspect > 2 || math.Abs(lag-math.Log2(growth)) > 1 {
			t.Errorf("the cell from %v to %v has the aspect %v and the lag %v", lo, hi, aspect, lag)
		}
	}
}

func TestCellsTileTheDomainAndShareTheirVertices(t *testing.T) {
	spaces := []*Space{widening(0.01), widening(0.2)}
	for _, scales := range [][]float64{{1}, {1, 1}, {1, 1, 1}, {0.01, 0.09}, {0.4, 0.1, 0.2}} {
		spaces = append(spaces, NewSpace(scales))
	}
	for seed, space := range spaces {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		tree := randomTree(r, space)
		volume, corners := 0.0, map[[3]float64]bool{}
		for _, cell := range tree.Leaves() {
			lo, hi := tree.Extent(tree.Nodes[cell].Box)
			size := 1.0
			for d := range tree.Dim {
				size *= hi[d] - lo[d]
			}
			volume += size
			for c, vertex := range tree.Corners(cell) {
				want := lo
				for d := range tree.Dim {
					if c>>d&1 == 1 {
						want[d] = hi[d]
					}
				}
				if corners[want] = true; tree.Position(vertex) != want {
					t.Fatalf("space %d: corner %d is at %v, want %v", seed, c, tree.Position(vertex), want)
				}
			}
		}
		if volume != 1 || len(corners) != len(tree.Vertices) || tree.Cells != len(tree.Leaves()) {
			t.Errorf("space %d: volume %v, %d vertices for %d corners, %d cells for %d leaves",
				seed, volume, len(tree.Vertices), len(corners), tree.Cells, len(tree.Leaves()))
		}
		for range 200 {
			x := [3]float64{r.Float64(), r.Float64(), r.Float64()}
			if cells := tree.AppendCellsAt(nil, x); len(cells) != 1 {
				t.Fatalf("space %d: %v lies in the cells %v", seed, x, cells)
			}
		}
	}
}

func TestAnAxisWithAWiderKernelIsHalvedLater(t *testing.T) {
	space := NewSpace([]float64{0.01, 0.04})
	box := Box{}
	for _, want := range []int{2, 2, 4} {
		children := space.AppendChildren(nil, box)
		if len(children) != want || space.Fanout(box.Level) != want {
			t.Fatalf("level %d has %d children, want %d", box.Level, len(children), want)
		}
		box = children[0]
	}
	if _, hi := space.Extent(box); hi != [3]float64{0.125, 0.5} {
		t.Errorf("the first box of level 3 ends at %v", hi)
	}
}
