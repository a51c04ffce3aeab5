package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// parseFlags sets the flags in args, wherever they stand, and returns the
// operands. Everything after "--" is an operand.
func parseFlags(flags *flag.FlagSet, args []string) (operands []string, err error) {
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			return append(operands, args[i+1:]...), nil
		}
		if arg == "-" || !strings.HasPrefix(arg, "-") {
			operands = append(operands, arg)
			continue
		}
		name, value, hasValue := strings.Cut(strings.TrimPrefix(arg[1:], "-"), "=")
		f := flags.Lookup(name)
		switch {
		case name == "help" || name == "h":
			return nil, flag.ErrHelp
		case f == nil:
			return nil, fmt.Errorf("unknown flag --%s", name)
		case hasValue:
		case isSwitch(f):
			value = "true"
		case i+1 == len(args):
			return nil, fmt.Errorf("--%s needs a value", name)
		default:
			i++
			value = args[i]
		}
		if err := flags.Set(name, value); err != nil {
			return nil, fmt.Errorf("--%s %q: %w", name, value, err)
		}
	}
	return operands, nil
}

func isSwitch(f *flag.Flag) bool {
	b, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && b.IsBoolFlag()
}

// positiveFlag declares a flag that takes a number above 0, so that 0 in dst
// can mean that it was not given.
func positiveFlag[T int | float64](flags *flag.FlagSet, dst *T, name, usage string) {
	flags.Func(name, usage, func(text string) error {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || !(x > 0) || math.IsInf(x, 0) {
			return errors.New("must be a number above 0")
		}
		if float64(T(x)) != x {
			return errors.New("must be a whole number")
		}
		*dst = T(x)
		return nil
	})
}
