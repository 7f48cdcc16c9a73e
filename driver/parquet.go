package main

import (
	"os"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"hashtomin/internal/input"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/table"
	"hashtomin/internal/run"
)

// The values of --id-type.
const idsAsInput, idsAsIntegers, idsAsStrings = "auto", "int64", "string"

func idTypeFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "id-type", Usage: "the type of the ids in a Parquet result: `auto|int64|string`",
		DefaultText: "int64 for Parquet input with integer ids", Category: aboutOutput,
	}
}

// implyParquet lets the name of --output stand for --format parquet.
func (s *session) implyParquet() error {
	switch {
	case table.FormatOf(s.String("output")) != table.Parquet:
		return nil
	case !s.IsSet("format"):
		return s.Set("format", step.Parquet)
	case s.String("format") != step.Parquet:
		s.console.Warn("--output ends in .parquet, but --format " + s.String("format") + " writes text")
	}
	return nil
}

func (s *session) checkParquet(r *run.Request) error {
	if _, err := choice(s.Context, "id-type", []string{idsAsInput, idsAsIntegers, idsAsStrings}); err != nil && s.IsSet("id-type") {
		return err
	}
	if r.Output.Parquet && compressionOf(s.String("output")) != "" {
		return usagef("--output %s: Parquet is compressed within, and no program would read it packed; end the name in .parquet", s.String("output"))
	}
	if file, isFile := r.Output.Stream.(*os.File); r.Output.Parquet && isFile && term.IsTerminal(int(file.Fd())) {
		return usagef("--format parquet is not for a terminal: name a file with --output")
	}
	return nil
}

// hasIntegerIDs goes by the types of the input's columns and never by their
// values, so that tomorrow's result has the schema of today's.
func (s *session) hasIntegerIDs(files []input.File) bool {
	chosen := s.String("id-type")
	return chosen == idsAsIntegers || chosen != idsAsStrings && input.HaveIntegerIDs(files)
}
