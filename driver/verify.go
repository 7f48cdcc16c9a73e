package main

import (
	"errors"
	"os"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/urfave/cli/v2"

	"hashtomin/internal/graph"
	"hashtomin/internal/input"
	"hashtomin/internal/input/find"
	"hashtomin/internal/input/source"
	"hashtomin/internal/storage"
	"hashtomin/internal/tools/verify"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "check a result of components against its input",
		UsageText: "driver verify --result RESULT [options] INPUT...",
		Description: `Checks that each node is listed once, that no component is split or wrongly merged,
and that each label is the smallest id. Exits 1 and names the first fault otherwise.
Give the input options of the run.

Example:
   driver verify --result labels.tsv matches.csv`,
		Flags: slices.Concat(inputFlags(), accessFlags(), []cli.Flag{
			&cli.StringFlag{Name: "result", Usage: "the tsv or csv result at `PATH`: a file or a directory of parts", Category: aboutInput},
			memoryFlag(),
		}),
		Action: verifyResult,
	}
}

func verifyResult(c *cli.Context) error {
	s := newSession(c)
	defer s.Close()
	memory, err := s.memory()
	if err != nil {
		return err
	}
	parts, err := s.resultParts()
	if err != nil {
		return err
	}
	inputs, err := s.gather(c.Args().Slice(), false)
	if err != nil {
		return err
	}
	defer inputs.Close()

	claim := verify.Claim{Files: s.files, Result: parts, Edges: s.opener(inputs)}
	summary, err := verify.Check(c.Context, claim, memory/8*7)
	if errors.Is(err, verify.ErrNotAResult) {
		return usageError{err}
	}
	if err != nil {
		return err
	}
	s.warnOf(summary.Input)
	s.console.Sayf("the result is right (nodes: %s, edges: %s, components: %s, passes over the input: %d)",
		humanize.Comma(summary.Nodes), humanize.Comma(summary.Input.Rows), humanize.Comma(summary.Components), summary.Passes)
	return nil
}

func (s *session) resultParts() ([]storage.Entry, error) {
	if s.String("result") == "" {
		return nil, usagef("name the result to check with --result")
	}
	location, err := s.resolve(s.String("result"), false)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(location); location == source.Stdin || err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return nil, usagef("--result %s can be read only once: save it to a file", s.String("result"))
	}
	return find.Files(s.files, location)
}

// opener serves the commands that read the input themselves, in several passes.
func (s *session) opener(inputs *source.Set) func() graph.Edges {
	const parsers = 2 // enough to keep ahead of one reader of the edges
	return func() graph.Edges { return input.Open(s.Context.Context, s.files, inputs.Files, parsers) }
}

func (s *session) warnOf(totals graph.Totals) {
	for _, warning := range totals.Warnings {
		s.console.Warn(warning)
	}
	if totals.Skipped > 0 {
		s.console.Warn("bad rows skipped: " + humanize.Comma(totals.Skipped))
	}
}
