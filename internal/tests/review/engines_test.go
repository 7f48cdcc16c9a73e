package review

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// check runs a question with some options that must not change its answer.
func (w workplace) check(q question, options string) {
	result, _, summary := w.drive(append(q.command(w), strings.Fields(options)...)...)
	require.Equal(w, q.result(), sortedLines(result), options)
	require.EqualValues(w, len(q.edges), summary.Edges, options)
	for _, rule := range []string{"one-per-source", "apart"} {
		require.Equal(w, q.passedOver()[rule], summary.PassedOver[rule], "%s: %s", options, rule)
	}
}

func TestSeededGraphsEqualTheOracle(t *testing.T) {
	for seed := range uint64(36) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			w, q := newWorkplace(t), newQuestion(seed)
			w.check(q, "")
			w.check(q, []string{
				"--reducers 3", "--reducers 2 --memory 256KiB", "--reducers 5 --seed 9", "--algorithm hash-to-min",
				"--engine pipe", "--engine pipe --reducers 3",
			}[seed%6])
		})
	}
}
