package main

import (
	"slices"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"
)

// optionsFirst moves a command's options in front of its other arguments,
// where urfave/cli looks for them.
func optionsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) > 1 && args[0] == "help" {
		args = []string{args[1], "--help"}
	}
	if len(args) == 0 || app.Command(args[0]) == nil {
		return args, nil
	}
	command, options, operands := app.Command(args[0]), []string{args[0]}, []string{"--"}
	for rest := args[1:]; len(rest) > 0; {
		arg := rest[0]
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		rest = rest[1:]
		switch {
		case arg == "--":
			operands, rest = append(operands, rest...), nil
		case !strings.HasPrefix(arg, "-") || name == "" || unicode.IsDigit(rune(name[0])):
			operands = append(operands, arg)
		case slices.Contains(cli.HelpFlag.Names(), name):
			return []string{args[0], "--help"}, nil
		case strings.HasPrefix(arg, "-D") && len(name) > 1: // Hadoop's users write -Dkey=value.
			options = append(options, "-D", arg[2:])
		case hasValue || !takesValue(command, name):
			options = append(options, arg)
		case len(rest) == 0:
			return nil, usagef("%s needs a value", arg)
		default:
			options, rest = append(options, arg, rest[0]), rest[1:]
		}
	}
	return append(options, operands...), nil
}

func takesValue(command *cli.Command, name string) bool {
	return slices.ContainsFunc(command.Flags, func(flag cli.Flag) bool {
		return slices.Contains(flag.Names(), name) && flag.(cli.DocGenerationFlag).TakesValue()
	})
}
