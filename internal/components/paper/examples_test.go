package paper

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"hashtomin/internal/components/hashtomin"
	"hashtomin/internal/mapreduce/step"
)

func TestExampleOfHashToAll(t *testing.T) {
	var l inMemory
	line := func(v, a, b, c int) string {
		return strings.Join([]string{key(v), key(a), key(b), key(c)}, "\t") + "\n"
	}
	state, whole := l.steps(t, line(1, 1, 2, 4)+line(5, 3, 4, 5), hashToAllRound), []int{1, 2, 3, 4, 5}
	assert.Equal(t, clusters{1: {1, 2, 4}, 2: {1, 2, 4}, 3: {3, 4, 5}, 4: whole, 5: {3, 4, 5}}, clustersOf(state))
	state = l.steps(t, state, hashToAllRound)
	assert.Equal(t, clusters{1: whole, 2: whole, 3: whole, 4: whole, 5: whole}, clustersOf(state))
}

func TestExampleOfHashGreaterToMin(t *testing.T) {
	var l inMemory
	state := clusters{1: {1}, 2: {2}, 3: {3}, 4: {4}, 5: {5}, 6: {6}}.state()
	for v := 1; v < 6; v++ {
		state += fmt.Sprintf("%[1]s\t%[1]s\tn\t%[2]s\n%[2]s\t%[2]s\tn\t%[1]s\n", key(v), key(v+1))
	}
	state = l.steps(t, state, spreadMinRound)
	assert.Equal(t, clusters{1: {1}, 2: {1, 2}, 3: {2, 3}, 4: {3, 4}, 5: {4, 5}, 6: {5, 6}}, clustersOf(state))
	state = l.steps(t, state, spreadMinRound)
	assert.Equal(t, clusters{1: {1}, 2: {1, 2}, 3: {1, 2, 3}, 4: {2, 3, 4}, 5: {3, 4, 5}, 6: {4, 5, 6}}, clustersOf(state))
	// The paper prints {1,3,6} for C(3) and {4,5,6} for C(4), against its own account of the round.
	state = l.steps(t, state, greaterToMinRound)
	assert.Equal(t, clusters{1: {1, 2, 3}, 2: {1, 2, 4}, 3: {1, 3, 5}, 4: {2, 4, 6}, 5: {3, 5}, 6: {4, 6}}, clustersOf(state))
}

func TestOnlyALargeClusterKeepsItsGreaterMembers(t *testing.T) {
	// The first round gathers C(3) = {1,3,4,5}, and the second hashes it.
	before := clusters{2: {3, 4, 5}, 6: {1, 3}}.state()
	for threshold, want := range map[int64]clusters{
		4: {1: {1, 3, 4, 5}, 3: {1}, 4: {1}, 5: {1}},
		3: {1: {1, 3}, 3: {1, 4, 5}, 4: {3}, 5: {3}},
	} {
		l := inMemory{params: step.Params{BalanceThreshold: threshold}}
		var ofThree string
		for line := range strings.Lines(l.steps(t, before, balancedRound)) {
			if strings.HasPrefix(line, key(3)) {
				ofThree += line
			}
		}
		assert.Equal(t, want, clustersOf(l.steps(t, ofThree, balancedRound)), threshold)
	}
}

func TestBalancedIsRightWhereverItStops(t *testing.T) {
	order := shuffled(200, 1)
	for _, threshold := range []int64{1, 3} {
		l := onPath(order, step.Params{BalanceThreshold: threshold})
		state := l.steps(t, "", balancedStart)
		for rounds := range 8 {
			ids := l.steps(t, state, clusterIDs)
			for range 20 {
				ids = l.steps(t, ids, hashtomin.Round)
			}
			components := l.steps(t, state+ids, joinClusters, addUpClusters)
			assert.Equal(t, oneComponent(200), sortedLines(l.steps(t, state+components, balancedExport)), rounds)
			state = l.steps(t, state, balancedRound)
		}
	}
}
