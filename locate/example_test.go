package locate_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"example.org/spikegrid/input"
	"example.org/spikegrid/locate"
)

func Example() {
	table := strings.NewReader(`nm;counts
		500;10,0
		501;10,0
		502;10,4
		503;17,1
		504;53,0
		505;105,6
		506;88,3
		507;33,6
		508;12,6
		509;10,1
		510;10,0
		511;10,0`)
	file, err := input.Open(table, table.Size(), input.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	locator, err := locate.New(ctx, file, locate.Options{Noise: 0.1})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := locator.Plan(ctx, 0)
	if err != nil {
		log.Fatal(err)
	}
	report, err := locate.Solve(ctx, plan.Scene)
	if err != nil {
		log.Fatal(err)
	}
	for _, source := range report.Sources {
		fmt.Printf("height %.0f at %.2f nm, σ %.2f nm\n", source.Weight, source.Position[0], plan.Estimates.Sigma)
	}
	// Output: height 100 at 505.30 nm, σ 1.00 nm
}
