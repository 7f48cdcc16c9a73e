package conformance

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/catalog"
	"hashtomin/internal/cluster/cores"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
)

func eachGrowth(t *testing.T, test func(*testing.T, plan.Algorithm)) {
	for _, a := range []plan.Algorithm{cores.HashToMin, cores.HashToAll} {
		t.Run(a.Name, func(t *testing.T) {
			t.Parallel()
			test(t, a)
		})
	}
}

func TestCoresStopLongBeforeTheComponentIsKnown(t *testing.T) {
	// Hash-to-all sends the cube of a component's size, so its path is short.
	nodes := map[string]int{"hash-to-min": 1 << 10, "hash-to-all": 70}
	eachGrowth(t, func(t *testing.T, a plan.Algorithm) {
		edges := path(rand.New(rand.NewPCG(1, 1)).Perm(nodes[a.Name]))
		whole := onLocal().check(t, trial{Algorithm: named(catalog.Components, a.Name), Edges: edges})
		small := onLocal().check(t, trial{Algorithm: a, Edges: edges, Weighted: true, Params: step.Params{Rule: step.Rule{MaxSize: 8}}})
		assert.LessOrEqual(t, 2*small.Rounds, whole.Rounds)
	})
}

func TestCoresTameAHubUnderASizeRule(t *testing.T) {
	const leaves = 3000
	eachGrowth(t, func(t *testing.T, a plan.Algorithm) {
		params := step.Params{Rule: step.Rule{MaxSize: 10}}
		run := onLocal().check(t, trial{Algorithm: a, Edges: star(leaves), Weighted: true, Params: params})
		for _, job := range run.Jobs {
			assert.Less(t, job.ShuffleRecords, int64(4*leaves), job.Name)
			assert.Less(t, job.Counters["state_pairs"], int64(leaves+100), job.Name)
		}
	})
}

func TestCoresSendAHubsEdgesOnlyOnceWithoutASizeRule(t *testing.T) {
	const leaves = 1000
	params := step.Params{Rule: step.Rule{Thresholds: []float64{-1, 1}}}
	run := onLocal().check(t, trial{Algorithm: cores.HashToMin, Edges: star(leaves), Weighted: true, Params: params})
	for _, job := range run.Jobs {
		assert.Less(t, job.ShuffleRecords, int64(12*leaves), job.Name)
	}
}

func TestCoresNameTheSetThatDoesNotFit(t *testing.T) {
	eachGrowth(t, func(t *testing.T, a plan.Algorithm) {
		for memory, want := range map[int64]string{
			64 << 10:  `"hub" \([0-9]+ nodes or more\)`,
			512 << 10: `"[0-9]+" \(2 nodes with 1,001 edges\)|"hub" \(1,001 nodes with [0-9,]+ edges\)`,
		} {
			params := step.Params{Memory: memory, Rule: step.Rule{Thresholds: []float64{-1, 1}}}
			_, _, _, err := onLocal().try(t, trial{Algorithm: a, Edges: star(1000), Weighted: true, Params: params})
			require.ErrorIs(t, err, step.ErrTooBig)
			assert.Regexp(t, "the set of node ("+want+") does not fit in one task's memory; raise --memory, or use --algorithm auto", err)
		}
	})
}

func TestCoresByHashToAllStopAtTheLimit(t *testing.T) {
	// Of six nodes in a row, none is finished at first. Two hold 2 ids, and four hold 3.
	params := step.Params{MaxPairs: 43, Rule: step.Rule{MaxSize: 6}}
	_, _, _, err := onLocal().try(t, trial{Algorithm: cores.HashToAll, Edges: path([]int{1, 2, 3, 4, 5, 6}), Weighted: true, Params: params})
	require.ErrorContains(t, err, "would send 44 ids, and --max-pairs is 43; raise it and --resume")
}

// The merges of this path are 1-2, 3-4, 5-6, then 4-5, and last 2-3.
func TestCoresOnAPathWorkedByHand(t *testing.T) {
	var edges []edge
	for i, weight := range []float64{0.1, 0.9, 0.2, 0.5, 0.3} {
		edges = append(edges, edge{strconv.Itoa(i + 1), strconv.Itoa(i + 2), weight})
	}
	eachGrowth(t, func(t *testing.T, a plan.Algorithm) {
		for want, rule := range map[string]step.Rule{
			"11 21 33 43 55 65":       {MaxSize: 3},
			"11 21 33 43 53 63":       {StopSize: 3},
			"11 21 31 41 51 61":       {StopSize: 5},
			"111 211 333 433 535 636": {MaxSize: 5, Thresholds: []float64{1, 0.2}},
		} {
			text, _, _, err := onLocal().try(t, trial{Algorithm: a, Edges: edges, Weighted: true, Params: step.Params{Rule: rule}})
			require.NoError(t, err)
			lines := slices.Sorted(strings.FieldsSeq(strings.ReplaceAll(text, "\t", "")))
			assert.Equal(t, want, strings.Join(lines, " "))
		}
	})
}
