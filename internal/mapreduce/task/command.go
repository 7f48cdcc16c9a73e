// Package task is the command line of the mapper and reducer binaries.
//
// An engine starts them with --spec. A mapper then ends its output with its
// counters, and a reducer writes its counters and results to files of their own.
// A person starts them without, between calls of sort.
package task

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/urfave/cli/v2"

	"hashtomin/internal/input"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/version"
)

// Role is the half of a step that a binary runs, and the binary's name.
type Role string

const (
	Mapper  Role = "mapper"
	Reducer Role = "reducer"
)

const (
	exitFailed = 1
	exitUsage  = 2
)

// usageError is a mistake on the command line.
type usageError struct{ error }

// process is what a task has of the operating system.
type process struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	getenv         func(string) string
	limitMemory    func(bytes int64) int64
}

// Main runs the step that the command line names, and exits.
func Main(role Role, steps []*step.Step) {
	// A task has one core's share of a node that may have hundreds.
	runtime.GOMAXPROCS(min(2, runtime.GOMAXPROCS(0)))
	p := process{os.Stdin, os.Stdout, os.Stderr, os.Getenv, debug.SetMemoryLimit}
	os.Exit(p.run(role, steps, os.Args))
}

func (p process) run(role Role, steps []*step.Step, args []string) (status int) {
	err := p.app(role, steps).Run(args)
	if err == nil {
		return 0
	}
	fmt.Fprintf(p.stderr, "%s%v\n", signature(role), err)
	if errors.As(err, new(usageError)) || errors.Is(err, input.ErrBad) || errors.Is(err, step.ErrForeign) {
		return exitUsage
	}
	return exitFailed
}

const description = `One half of a MapReduce step, from standard input to standard output.
The driver runs it for you; docs/by-hand.md shows a whole run without the driver.

Example:
   mapper start < edges.tsv | LC_ALL=C sort | reducer start > state-1
   mapper hash-to-min < state-1 | LC_ALL=C sort | reducer hash-to-min > state-2`

func (p process) app(role Role, steps []*step.Step) *cli.App {
	app := &cli.App{
		Name:            string(role),
		Usage:           "a Hadoop Streaming " + string(role) + " of hashtomin",
		UsageText:       string(role) + " STEP [options]",
		Description:     description,
		Version:         version.String(),
		HideHelpCommand: true,
		Writer:          p.stdout,
		ErrWriter:       p.stderr,
		OnUsageError:    onUsageError,
		ExitErrHandler:  func(*cli.Context, error) {},
		Action: func(c *cli.Context) error {
			if !c.Args().Present() {
				return usageError{fmt.Errorf("name a step; `%s --help` lists them", role)}
			}
			return usageError{fmt.Errorf("no step is called %q; `%s --help` lists them", c.Args().First(), role)}
		},
	}
	for _, s := range steps {
		app.Commands = append(app.Commands, half{p, role, s}.command())
	}
	return app
}

func onUsageError(_ *cli.Context, err error, _ bool) error { return usageError{err} }

func (h half) command() *cli.Command {
	flags := append(handFlags(),
		&cli.StringFlag{Name: "spec", Usage: "take all settings from the driver's `FILE`, and keep counters for the driver"},
		&cli.IntFlag{Name: "file", Usage: "with --spec, read only file `N`, from 0, of those that standard input lists", DefaultText: "all"},
	)
	return &cli.Command{
		Name:            h.step.Name,
		Usage:           h.step.About,
		Flags:           flags,
		HideHelpCommand: true,
		OnUsageError:    onUsageError,
		Action: func(c *cli.Context) error {
			if c.Args().Present() {
				return usageError{fmt.Errorf("%s reads standard input only; write < %s", h.step.Name, c.Args().First())}
			}
			run := h.runByHand
			if c.IsSet("spec") {
				run = h.runForEngine
			}
			if err := run(c); err != nil {
				return fmt.Errorf("%s: %w", h.step.Name, err)
			}
			return nil
		},
	}
}
