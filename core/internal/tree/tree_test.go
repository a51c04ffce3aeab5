package tree

import (
	"math/rand/v2"
	"testing"
)

func randomTree(r *rand.Rand, scales []float64) *Tree {
	t := New(NewSpace(scales))
	for range 60 {
		leaves := t.Leaves()
		t.Split(leaves[r.IntN(len(leaves))])
	}
	return t
}

func TestCellsTileTheDomainAndShareTheirVertices(t *testing.T) {
	for seed, scales := range [][]float64{{1}, {1, 1}, {1, 1, 1}, {0.01, 0.09}, {0.4, 0.1, 0.2}} {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		tree := randomTree(r, scales)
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
					t.Fatalf("scales %v: corner %d is at %v, want %v", scales, c, tree.Position(vertex), want)
				}
			}
		}
		if volume != 1 || len(corners) != len(tree.Vertices) || tree.Cells != len(tree.Leaves()) {
			t.Errorf("scales %v: volume %v, %d vertices for %d corners, %d cells for %d leaves",
				scales, volume, len(tree.Vertices), len(corners), tree.Cells, len(tree.Leaves()))
		}
		for range 200 {
			x := [3]float64{r.Float64(), r.Float64(), r.Float64()}
			if cells := tree.AppendCellsAt(nil, x); len(cells) != 1 {
				t.Fatalf("scales %v: %v lies in the cells %v", scales, x, cells)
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
