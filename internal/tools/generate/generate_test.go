package generate

import (
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func text(t *testing.T, spec Spec) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, Write(&out, spec))
	return out.String()
}

func neighbours(t *testing.T, spec Spec) map[string][]string {
	t.Helper()
	adjacent := map[string][]string{}
	for line := range strings.Lines(text(t, spec)) {
		row := strings.Fields(line)
		adjacent[row[0]] = append(adjacent[row[0]], row[1])
		adjacent[row[1]] = append(adjacent[row[1]], row[0])
	}
	return adjacent
}

func degrees(adjacent map[string][]string) (sorted []int) {
	for _, others := range adjacent {
		sorted = append(sorted, len(others))
	}
	slices.Sort(sorted)
	return sorted
}

func componentSizes(adjacent map[string][]string) (sorted []int) {
	seen := map[string]bool{}
	var size func(node string) int
	size = func(node string) int {
		if seen[node] {
			return 0
		}
		seen[node] = true
		total := 1
		for _, other := range adjacent[node] {
			total += size(other)
		}
		return total
	}
	for node := range maps.Keys(adjacent) {
		if n := size(node); n > 0 {
			sorted = append(sorted, n)
		}
	}
	slices.Sort(sorted)
	return sorted
}

func TestSmallShapes(t *testing.T) {
	for shape, want := range map[string]string{
		"path": "0-1 1-2 2-3 3-4 ",
		"tree": "0-1 0-2 1-3 1-4 ",
		"star": "0-1 0-2 0-3 0-4 ",
		"grid": "0-1 0-3 1-2 1-4 3-4 ",
	} {
		got := strings.NewReplacer("\t", "-", "\n", " ").Replace(text(t, Spec{Shape: shape, Nodes: 5}))
		assert.Equal(t, want, got, shape)
	}
}

func TestConnectedShapesHoldEveryNode(t *testing.T) {
	for _, shape := range []string{"path", "tree", "grid", "star"} {
		for nodes := 1; nodes < 70; nodes++ {
			spec := Spec{Shape: shape, Nodes: int64(nodes), Shuffle: true, Seed: uint64(nodes)}
			assert.Equal(t, []int{nodes}, componentSizes(neighbours(t, spec)), "%+v", spec)
		}
	}
}

func TestShuffleKeepsTheGraph(t *testing.T) {
	for _, shape := range Shapes() {
		plain := Spec{Shape: shape, Nodes: 1000, Seed: 7, Weighted: true}
		shuffled, reseeded := plain, plain
		shuffled.Shuffle = true
		reseeded.Seed++
		assert.Equal(t, text(t, shuffled), text(t, shuffled), shape)
		assert.NotEqual(t, text(t, plain), text(t, shuffled), shape)
		assert.NotEqual(t, text(t, plain), text(t, reseeded), shape)
		assert.Equal(t, degrees(neighbours(t, plain)), degrees(neighbours(t, shuffled)), shape)
		assert.Equal(t, componentSizes(neighbours(t, plain)), componentSizes(neighbours(t, shuffled)), shape)
	}
}

func TestPermutationLeavesNoOrder(t *testing.T) {
	const size = 10000
	p, rises := newPermutation(size, 1), 0
	for n := range uint64(size - 1) {
		if p.of(n) < p.of(n+1) {
			rises++
		}
	}
	assert.InDelta(t, size/2, rises, size/50)
}

func TestEntitiesAreTiny(t *testing.T) {
	for _, nodes := range []int{1, 2, 17, 5003} {
		adjacent := neighbours(t, Spec{Shape: "entities", Nodes: int64(nodes)})
		assert.Len(t, adjacent, nodes)
		assert.Contains(t, adjacent, "crm-0000000000")
		sizes := componentSizes(adjacent)
		assert.LessOrEqual(t, slices.Max(sizes), entityBlock)
		assert.GreaterOrEqual(t, len(sizes), nodes/4)
	}
}

func TestRMATHasHubsAndRandomHasNone(t *testing.T) {
	rmat, uniform := Spec{Shape: "rmat", Nodes: 1000}, Spec{Shape: "random", Nodes: 1000, Edges: 16000}
	for _, spec := range []Spec{rmat, uniform} {
		assert.Equal(t, 16000, strings.Count(text(t, spec), "\n"))
		assert.LessOrEqual(t, len(neighbours(t, spec)), 1000)
	}
	assert.InEpsilon(t, 2057, len(neighbours(t, rmat)["0"]), 0.1, "2 × 16,000 × 0.76^10")
	assert.Less(t, slices.Max(degrees(neighbours(t, uniform))), 70)
}

func TestWeightsHaveSixDecimals(t *testing.T) {
	assert.Regexp(t, `^(\d+\t\d+\t0\.\d{6}\n)+$`, text(t, Spec{Shape: "path", Nodes: 500, Weighted: true}))
}

func TestBadSpecsAreRefused(t *testing.T) {
	for want, spec := range map[string]Spec{
		`"ring" is unknown: use path, tree`: {Shape: "ring", Nodes: 5},
		"--nodes must be from 1":            {Shape: "path"},
		"--edges cannot be negative":        {Shape: "rmat", Nodes: 5, Edges: -1},
		"--edges does not apply to grid":    {Shape: "grid", Nodes: 5, Edges: 3},
	} {
		assert.ErrorContains(t, Write(io.Discard, spec), want)
	}
}

func TestAFailedWriteEndsAHugeGraph(t *testing.T) {
	full := errors.New("disk full")
	r, w := io.Pipe()
	r.CloseWithError(full)
	assert.ErrorIs(t, Write(w, Spec{Shape: "path", Nodes: mostNodes, Shuffle: true}), full)
}
