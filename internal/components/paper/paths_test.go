package paper

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/components/hashtomin"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
)

var (
	longestPath = flag.Int("paths.longest", 6, "try every path of up to this many nodes")
	pathSeed    = flag.Uint64("paths.seed", 0, "the seed for those paths")
)

func shuffled(nodes int, seed uint64) []int { return rand.New(rand.NewPCG(seed, 0)).Perm(nodes) }

// oneComponent is the result for a connected graph of the nodes from 0.
func oneComponent(nodes int) (lines []string) {
	for n := range nodes {
		lines = append(lines, fmt.Sprintf("%d\t0\n", n))
	}
	slices.Sort(lines)
	return lines
}

// roundsOnPath checks the result too.
func roundsOnPath(t *testing.T, a plan.Algorithm, order []int, params step.Params) float64 {
	l := onPath(order, params)
	_, err := a.Plan(l)
	require.NoError(t, err, order)
	require.Equal(t, oneComponent(len(order)), l.result(), order)
	return float64(l.rounds)
}

// paths lists every order of the nodes, in one of its two directions.
func paths(nodes int) [][]int {
	orders := [][]int{{0, 1}}
	for n := 2; n < nodes; n++ {
		var longer [][]int
		for _, order := range orders {
			for at := range n + 1 {
				longer = append(longer, slices.Insert(slices.Clone(order), at, n))
			}
		}
		orders = longer
	}
	return orders
}

// A seed only renames the orders, so for each length one seed covers them all.
// Seven nodes take ten seconds: go test -paths.longest 7.
func TestEveryShortPath(t *testing.T) {
	require.Len(t, paths(7), 5040/2)
	for _, a := range all {
		t.Run(a.Name, func(t *testing.T) {
			t.Parallel()
			for nodes := 2; nodes <= *longestPath; nodes++ {
				for _, order := range paths(nodes) {
					roundsOnPath(t, a, order, step.Params{Seed: *pathSeed + uint64(nodes), BalanceThreshold: 2})
				}
			}
		})
	}
}

func TestRoundsOnShuffledPaths(t *testing.T) {
	for seed := range uint64(3) {
		rounds := func(a plan.Algorithm, nodes int) float64 {
			return roundsOnPath(t, a, shuffled(nodes, seed), step.Params{Seed: seed, BalanceThreshold: 4})
		}
		assert.LessOrEqual(t, rounds(HashToAll, 33), math.Log2(32)+2)
		assert.LessOrEqual(t, rounds(hashtomin.Algorithm, 513), 2*math.Log2(512))
		assert.LessOrEqual(t, rounds(HashToMinBalanced, 513), 3*math.Log2(512))
		assert.InDelta(t, 3*math.Log2(512), rounds(HashGreaterToMin, 512), 6)
		// The smallest node is between half the path and all of it from the far end.
		assert.InDelta(t, 48+1, rounds(HashMin, 65), 16)
	}
}
