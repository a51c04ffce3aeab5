// Spikegrid recovers point sources off the grid, and proves how close to the
// optimum its answer is. Run "spikegrid --help", or see docs/cli.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"example.org/spikegrid/internal/release"
)

// Exit statuses.
const (
	exitOK       = 0
	exitFailure  = 1 // the output could not be written
	exitBadInput = 2
	exitLimit    = 3 // there is a result, but it stopped at a limit or was interrupted
)

// action runs a command on its operands and returns the exit status. An error
// is printed as one line.
type action func(ctx context.Context, c console, operands []string) (status int, err error)

type command struct {
	name, operands, summary string
	define                  func(*flag.FlagSet) action // declares the flags that the action reads
}

var commands = []command{
	{"solve", "SCENE", "Solve a scene file, or - for standard input, and print the result as JSON.", defineSolve},
	{"verify", "SCENE RESULT", "Prove the objective and the lower bound of a result again, from its dual.", defineVerify},
	{"locate", "FILE...", "Find the sources in signals or images, and print them as CSV.", defineLocate},
	{"preset", "[ID]", "List the presets, or print one as a scene file.", definePreset},
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first Ctrl-C asks for the best result so far. The second one kills.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, console{os.Stdin, os.Stdout, os.Stderr}, os.Args[1:]))
}

func run(ctx context.Context, c console, args []string) int {
	status, err := dispatch(ctx, c, args)
	if err != nil {
		// A file's name may hold a line break.
		fmt.Fprintln(c.err, "spikegrid:", strings.NewReplacer("\n", `\n`, "\r", `\r`).Replace(err.Error()))
	}
	return status
}

func dispatch(ctx context.Context, c console, args []string) (int, error) {
	if len(args) == 0 {
		return exitBadInput, errors.New("no command given; try spikegrid --help")
	}
	switch args[0] {
	case "--version", "-version", "version":
		return c.print("spikegrid " + release.Version + "\n")
	case "--help", "-help", "-h", "help":
		if len(args) == 1 {
			return c.print(usage())
		}
		args = []string{args[1], "--help"}
	}
	for _, cmd := range commands {
		if cmd.name == args[0] {
			return cmd.run(ctx, c, args[1:])
		}
	}
	return exitBadInput, fmt.Errorf("unknown command %q; try spikegrid --help", args[0])
}

func (cmd command) run(ctx context.Context, c console, args []string) (int, error) {
	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	act := cmd.define(flags)
	operands, err := parseFlags(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return c.print(cmd.usage(flags))
	case err != nil:
		return exitBadInput, fmt.Errorf("%w; try spikegrid %s --help", err, cmd.name)
	}
	return act(ctx, c, operands)
}
