package input

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/input/find"
	"hashtomin/internal/storage"
)

func TestPublicGraphs(t *testing.T) {
	dir := os.Getenv("HASHTOMIN_GRAPHS")
	if dir == "" {
		t.Skip("HASHTOMIN_GRAPHS is not set")
	}
	atLeast := func(least float64) func(float64) bool { return func(w float64) bool { return w >= least } }
	atMost := func(most float64) func(float64) bool { return func(w float64) bool { return w <= most } }
	for _, graph := range []struct {
		name, format string
		keep         func(weight float64) bool
		// These are nodes, components and the size of the largest.
		want [3]int
	}{
		{name: "CA-GrQc.txt", want: [3]int{5242, 355, 4158}},
		{name: "DBLP-ACM_perfectMapping.csv", want: [3]int{4448, 2224, 2}},
		{name: "ldbc-example-directed.e", want: [3]int{10, 1, 10}},
		{name: "ldbc-wcc-dir-input", format: "groups", want: [3]int{8, 2, 5}},
		{name: "marsden-edges.csv", want: [3]int{269, 1, 269}},
		{name: "marsden-edges.csv", keep: atLeast(10), want: [3]int{269, 232, 37}},
		{name: "netscience.mtx", want: [3]int{1589, 396, 379}},
		{name: "netscience.mtx", keep: atLeast(1), want: [3]int{1589, 1249, 41}},
		{name: "out.opsahl-powergrid", want: [3]int{4941, 1, 4941}},
		{name: "p2p-31.e", want: [3]int{62586, 12, 62561}},
		{name: "p2p-31.e", keep: atMost(10), want: [3]int{62586, 47770, 1986}},
		{name: "rome99.gr", want: [3]int{3353, 1, 3353}},
		{name: "rome99.gr", keep: atMost(50), want: [3]int{3353, 2885, 14}},
		{name: "splink-fake_1000_labels.csv", keep: atLeast(1), want: [3]int{50, 16, 7}},
	} {
		t.Run(graph.name, func(t *testing.T) {
			got := readLocation(t, filepath.Join(dir, graph.name), Options{Format: graph.format, Weighted: graph.keep != nil}, Detect)
			require.NoError(t, got.err)
			require.Empty(t, got.Warnings)
			require.Equal(t, graph.want, components(t, got.edges, graph.keep))
		})
	}
	nodes := readLocation(t, filepath.Join(dir, "ldbc-example-directed.v"), Options{}, DetectNodes)
	require.Equal(t, strings.Fields("1 2 3 4 5 6 7 8 9 10"), nodes.edges)
}

func readLocation(t *testing.T, location string, opts Options, detect func(storage.FS, []storage.Entry, Options) ([]File, error)) reading {
	entries, err := find.Files(storage.Local{}, location)
	if err != nil {
		return reading{err: err}
	}
	list, err := detect(storage.Local{}, entries, opts)
	if err != nil {
		return reading{err: err}
	}
	return drain(t, Open(t.Context(), storage.Local{}, list, 2))
}

// components is a plain union-find.
func components(t *testing.T, edges []string, keep func(float64) bool) [3]int {
	parent := map[string]string{}
	find := func(id string) string {
		if parent[id] == "" {
			parent[id] = id
		}
		for parent[id] != id {
			parent[id] = parent[parent[id]]
			id = parent[id]
		}
		return id
	}
	for _, edge := range edges {
		source, target, isPair := strings.Cut(edge, "~")
		find(source)
		if !isPair {
			continue
		}
		if keep != nil {
			at := strings.LastIndex(target, "=")
			weight, err := strconv.ParseFloat(target[at+1:], 64)
			require.NoError(t, err)
			target = target[:at]
			if !keep(weight) {
				source = target
			}
		}
		a, b := find(source), find(target)
		parent[b] = a
	}
	sizes, largest := map[string]int{}, 0
	for id := range parent {
		sizes[find(id)]++
		largest = max(largest, sizes[find(id)])
	}
	return [3]int{len(parent), len(sizes), largest}
}
