package main

import (
	"context"
	"errors"
	"io"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"hashtomin/internal/run"
	"hashtomin/internal/tools/generate"
)

func generateCommand() *cli.Command {
	return &cli.Command{
		Name:      "generate",
		Usage:     "write a synthetic graph",
		UsageText: "driver generate SHAPE --nodes N [options]",
		Description: `Writes tab-separated edges to standard output, in constant memory.
SHAPE is one of: ` + strings.Join(generate.Shapes(), ", ") + `.

Example:
   driver generate path --nodes 1000000 --shuffle > path.tsv`,
		Flags: []cli.Flag{
			&cli.Int64Flag{Name: "nodes", Usage: "use `N` ids", DefaultText: "none"},
			&cli.Int64Flag{Name: "edges", Usage: "draw `N` edges, for rmat or random", DefaultText: "16 a node for rmat, 2 for random"},
			&cli.Uint64Flag{Name: "seed", Usage: "start the random numbers from `N`"},
			switchFlag("shuffle", "rename the nodes and reorder the rows", ""),
			switchFlag("weighted", "add a weight from 0 to 1 to each edge", ""),
		},
		Action: generateGraph,
	}
}

func generateGraph(c *cli.Context) error {
	if c.NArg() != 1 {
		return usagef("name one SHAPE: %s", strings.Join(generate.Shapes(), ", "))
	}
	spec := generate.Spec{
		Shape: c.Args().First(), Nodes: c.Int64("nodes"), Edges: c.Int64("edges"),
		Seed: c.Uint64("seed"), Shuffle: c.Bool("shuffle"), Weighted: c.Bool("weighted"),
	}
	if err := spec.Validate(); err != nil {
		return usageError{err}
	}
	return generate.Write(standardOutput{c.Context, c.App.Writer}, spec)
}

// standardOutput ends a long output on Ctrl-C, and quietly when piped into head.
type standardOutput struct {
	ctx context.Context
	out io.Writer
}

func (o standardOutput) Write(p []byte) (int, error) {
	if err := o.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := o.out.Write(p)
	if errors.Is(err, syscall.EPIPE) {
		err = run.ErrReaderLeft
	}
	return n, err
}
