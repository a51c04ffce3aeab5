package inner

import (
	"slices"
	"testing"

	"example.org/spikegrid/core/internal/testkit"
)

func TestAQueueGivesItsSitesWorstFirst(t *testing.T) {
	for n := range 40 {
		want := testkit.Seed(n).Vector(n)
		var q queue
		for _, excess := range want[:n/2] {
			q = append(q, &Site{excess: excess})
		}
		q.order()
		for _, excess := range want[n/2:] {
			q = q.with(&Site{excess: excess})
		}
		var got []float64
		for ; len(q) > 0; q = q.rest() {
			got = append(got, q[0].excess)
		}
		slices.Sort(want)
		if slices.Reverse(want); !slices.Equal(got, want) {
			t.Fatalf("%v, want %v", got, want)
		}
	}
}
