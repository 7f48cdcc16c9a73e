package conformance

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/catalog"
	"hashtomin/internal/components/hashtomin"
	"hashtomin/internal/components/paper"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/stats"
)

func star(leaves int) (edges []edge) {
	for leaf := range leaves {
		edges = append(edges, edge{A: "hub", B: strconv.Itoa(leaf)})
	}
	return edges
}

func TestIDsWithOneHashStayApart(t *testing.T) {
	// A birthday search among the 2^36 hashes takes some 300,000 ids.
	var a, b string
	for seen, n := map[[node.HashLength]byte]int{}, 1; a == ""; n++ {
		hash := [node.HashLength]byte(node.AppendHash(nil, []byte(strconv.Itoa(n)), 0))
		if seen[hash] > 0 {
			a, b = strconv.Itoa(seen[hash]), strconv.Itoa(n)
		}
		seen[hash] = n
	}
	edges := []edge{{A: a, B: "w"}, {A: a, B: "x"}, {A: b, B: "y"}, {A: b, B: "z"}}
	for _, algorithm := range catalog.Components {
		run := onLocal().check(t, trial{Algorithm: algorithm, Edges: edges, Params: step.Params{Reducers: 2, BalanceThreshold: 1}})
		assert.EqualValues(t, 2, run.Components, algorithm.Name)
	}
}

// In the order of its ids, this path would shuffle hundreds of times its size.
func TestSequentialPathShufflesLinearly(t *testing.T) {
	order := make([]int, 1<<11)
	for n := range order {
		order[n] = n
	}
	run := onLocal().check(t, trial{Algorithm: hashtomin.Algorithm, Edges: path(order)})
	assert.LessOrEqual(t, run.Rounds, 2*11)
	for _, job := range run.Jobs {
		assert.LessOrEqual(t, job.ShuffleRecords, 8*(run.Nodes+run.Edges), job.Name)
		assert.LessOrEqual(t, job.Counters["state_pairs"], 3*(run.Nodes+run.Edges), job.Name)
	}
}

func TestHashToAllStopsAtItsLimit(t *testing.T) {
	// From the second round on, each of 20 nodes sends 20 ids to 20 nodes.
	tr := trial{Algorithm: paper.HashToAll, Edges: star(19), Params: step.Params{MaxPairs: 7999}}
	_, _, _, err := onLocal().try(t, tr)
	require.ErrorContains(t, err, "would send 8,000 ids, and --max-pairs is 7,999; raise it and --resume")
	tr.Params.MaxPairs++
	onLocal().check(t, tr)
}

func TestBalancedHandsAGiantComponentToAllReducers(t *testing.T) {
	const leaves, reducers = 4000, 8
	run := onLocal().check(t, trial{
		Algorithm: paper.HashToMinBalanced, Edges: star(leaves), Splits: 2,
		Params: step.Params{Reducers: reducers, BalanceThreshold: 100},
	})
	ids := slices.IndexFunc(run.Jobs, func(job stats.Job) bool { return strings.HasSuffix(job.Name, "balanced-ids") })
	require.Positive(t, ids)
	for _, job := range run.Jobs[ids:] {
		assert.Less(t, job.MaxReducerRecords, int64(leaves/reducers*3/2), job.Name)
	}
}
