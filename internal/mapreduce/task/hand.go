package task

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/urfave/cli/v2"

	"hashtomin/internal/graph"
	"hashtomin/internal/input"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

const (
	counterGroup = "hashtomin"
	leastMemory  = 1 << 20
)

func handFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "memory", Value: "256MiB", Usage: "keep within `SIZE`"},
		&cli.Uint64Flag{Name: "seed", Usage: "order nodes by a hash with seed `N`; the same for every step of a run"},
		&cli.IntFlag{Name: "job", Value: 1, Usage: "this is job `N` of its run"},
		&cli.Int64Flag{Name: "balance-threshold", Value: 100000, Usage: "hash-to-min-balanced and auto-contract split clusters of more than `N` nodes"},
		&cli.StringFlag{Name: "format", Value: step.TSV, Usage: "export as `FORMAT`: " + strings.Join(step.Formats, ", ")},
		&cli.Int64Flag{Name: "min-size", Value: 1, Usage: "export no component of fewer than `N` nodes"},
	}
}

func handParams(c *cli.Context) (step.Params, error) {
	memory, err := humanize.ParseBytes(c.String("memory"))
	switch {
	case err != nil || memory < leastMemory || memory > math.MaxInt64:
		return step.Params{}, fmt.Errorf("--memory %s: give a size of 1MiB or more, such as 256MiB", c.String("memory"))
	case !slices.Contains(step.Formats, c.String("format")):
		return step.Params{}, fmt.Errorf("--format %s: use one of %s", c.String("format"), strings.Join(step.Formats, ", "))
	case min(c.Int64("job"), c.Int64("balance-threshold"), c.Int64("min-size")) < 1:
		return step.Params{}, errors.New("--job, --balance-threshold and --min-size start at 1")
	case c.IsSet("file"):
		return step.Params{}, errors.New("--file needs --spec")
	}
	return step.Params{
		Memory:           int64(memory),
		Reducers:         1,
		Job:              c.Int("job"),
		Seed:             c.Uint64("seed"),
		BalanceThreshold: c.Int64("balance-threshold"),
		ProxyAfter:       c.Int64("balance-threshold"),
		Format:           c.String("format"),
		MinSize:          c.Int64("min-size"),
		Header:           true,
	}, nil
}

func (h half) runByHand(c *cli.Context) error {
	params, err := handParams(c)
	if err != nil {
		return usageError{err}
	}
	var edges graph.Edges
	if h.readsEdges() {
		edges, err = input.OpenStream(h.stdin, input.Options{Weighted: h.step.Weighted})
		if err != nil {
			return err
		}
	}
	counters, err := h.call(params, step.Place{}, edges, h.stdout)
	if err != nil {
		return err
	}
	return h.report(counters)
}

// report prints warnings, and counters as Hadoop would take them. Hadoop has
// no counter for a peak.
func (h half) report(counters *step.Counters) error {
	for _, warning := range counters.Warnings {
		fmt.Fprintln(h.stderr, "warning:", warning)
	}
	for _, name := range slices.Sorted(maps.Keys(counters.Sums)) {
		if err := streaming.NewReporter(h.stderr).Count(counterGroup, name, counters.Sums[name]); err != nil {
			return err
		}
	}
	return nil
}
