package main

import (
	"context"
	"flag"
	"fmt"
	"strings"

	"example.org/spikegrid/scene"
)

func definePreset(*flag.FlagSet) action {
	return func(_ context.Context, c console, operands []string) (int, error) {
		if len(operands) > 1 {
			return exitBadInput, fmt.Errorf("preset takes at most one ID, not %d", len(operands))
		}
		var list strings.Builder
		for _, preset := range scene.NewCatalog().Presets {
			if len(operands) == 1 && operands[0] == preset.ID {
				return c.printJSON(preset.Scene)
			}
			fmt.Fprintf(&list, "%s\t%s\n", preset.ID, preset.Notice)
		}
		if len(operands) == 1 {
			return exitBadInput, fmt.Errorf("there is no preset %q; spikegrid preset lists them", operands[0])
		}
		return c.print(align(list.String()))
	}
}
