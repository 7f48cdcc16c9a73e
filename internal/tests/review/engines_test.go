package review

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var seeds = flag.Int("seeds", 30, "how many random graphs to try")

// check runs a question with some options that must not change its answer.
func (w workplace) check(q question, options string) {
	args := append(q.command(w), "--metrics", w.path("metrics.tsv"), "--bridges", w.path("bridges.tsv"))
	result, _, summary := w.drive(append(args, strings.Fields(options)...)...)
	metrics, bridges := q.evidence()
	require.Equal(w, metrics, sortedLines(w.read("metrics.tsv")), options)
	require.Equal(w, bridges, sortedLines(w.read("bridges.tsv")), options)
	require.EqualValues(w, len(bridges)-1, summary.Evidence.Bridges, options)
	require.Equal(w, q.result(), sortedLines(result), options)
	require.EqualValues(w, len(q.edges), summary.Edges, options)
	for _, rule := range []string{"one-per-source", "apart"} {
		require.Equal(w, q.passedOver()[rule], summary.PassedOver[rule], "%s: %s", options, rule)
	}
}

func TestSeededGraphsEqualTheOracle(t *testing.T) {
	ways := []string{
		"--reducers 3", "--reducers 2 --memory 256KiB", "--reducers 5 --seed 9", "--algorithm hash-to-min",
		"--engine pipe", "--engine pipe --reducers 3",
	}
	for seed := range *seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			w, q := newWorkplace(t), newQuestion(uint64(seed))
			way := ways[seed%len(ways)]
			w.check(q, "")
			w.check(q, way)
			if seed%5 < 2 {
				w.check(question{edges: q.edges, similarity: q.similarity, thresholds: []float64{1}}, way)
			} else if seed%5 == 2 {
				w.check(question{edges: q.edges, unweighted: true}, way)
			}
		})
	}
}
