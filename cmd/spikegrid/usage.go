package main

import (
	"flag"
	"fmt"
	"strings"
	"text/tabwriter"
)

func usage() string {
	var list strings.Builder
	for _, cmd := range commands {
		fmt.Fprintf(&list, "  %s %s\t%s\n", cmd.name, cmd.operands, cmd.summary)
	}
	return `Spikegrid recovers point sources off the grid, with a proven optimality gap.

Usage: spikegrid COMMAND [flags]

` + align(list.String()) + `
"spikegrid COMMAND --help" lists a command's flags, and "spikegrid --version" prints the version.
Exit status: 0 with a result, 2 for bad input, 3 with a result that stopped at a limit,
4 if verify cannot prove a claim.

Try: spikegrid preset paper-2d | spikegrid solve -
`
}

func (cmd command) usage(flags *flag.FlagSet) string {
	var list strings.Builder
	flags.VisitAll(func(f *flag.Flag) {
		value, text := flag.UnquoteUsage(f)
		fmt.Fprintf(&list, "  --%s %s\t%s\n", f.Name, value, text)
	})
	text := fmt.Sprintf("Usage: spikegrid %s %s\n\n%s\n", cmd.name, cmd.operands, cmd.summary)
	if list.Len() > 0 {
		text += "\nFlags, before or after " + cmd.operands + ":\n" + align(list.String())
	}
	return text
}

// align lines up tab-separated columns.
func align(table string) string {
	var aligned strings.Builder
	w := tabwriter.NewWriter(&aligned, 0, 0, 3, ' ', 0)
	fmt.Fprint(w, table)
	w.Flush()
	return aligned.String()
}
