package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/output/stats"
)

// testPublishedGraphs takes its answers from the graphs' publishers, or from a plain union-find.
func testPublishedGraphs(t *testing.T, driver string) {
	graphs := os.Getenv("HASHTOMIN_GRAPHS")
	if graphs == "" {
		t.Skip("HASHTOMIN_GRAPHS is not set")
	}
	run := func(command string) (lines []string, summary stats.Run) {
		file := filepath.Join(t.TempDir(), "stats.json")
		cmd := exec.Command(driver, append(strings.Fields(command), "--stats", file)...)
		cmd.Dir = graphs
		output, err := cmd.Output()
		require.NoError(t, err, command)
		require.NoError(t, json.Unmarshal([]byte(contentOf(t, file)), &summary))
		return slices.Sorted(strings.Lines(string(output))), summary
	}

	for command, want := range map[string][3]int64{
		"components p2p-31.e":                                                          {62586, 12, 62561},
		"components CA-GrQc.txt":                                                       {5242, 355, 4158},
		"components out.opsahl-powergrid":                                              {4941, 1, 4941},
		"components rome99.gr":                                                         {3353, 1, 3353},
		"components netscience.mtx":                                                    {1589, 396, 379},
		"components marsden-edges.csv":                                                 {269, 1, 269},
		"components DBLP-ACM_perfectMapping.csv":                                       {4448, 2224, 2},
		"cluster p2p-31.e --max-distance 10":                                           {62586, 47770, 1986},
		"cluster p2p-31.e --max-distance 50":                                           {62586, 17572, 44674},
		"cluster rome99.gr --max-distance 50":                                          {3353, 2885, 14},
		"cluster rome99.gr --max-distance 200":                                         {3353, 1517, 113},
		"cluster netscience.mtx --min-similarity 1":                                    {1589, 1249, 41},
		"cluster marsden-edges.csv --min-similarity 10":                                {269, 232, 37},
		"cluster splink-fake_1000_labels.csv --source 1 --target 3 --min-similarity 1": {50, 16, 7},
	} {
		lines, summary := run(command)
		assert.Equal(t, want, [3]int64{summary.Nodes, summary.Components, summary.Largest}, command)
		for _, way := range []string{" --algorithm hash-to-min", " --algorithm hash-to-min --engine pipe"} {
			if strings.HasPrefix(command, "components") {
				again, _ := run(command + way)
				assert.True(t, slices.Equal(lines, again), command+way)
			}
		}
	}

	for command, answer := range map[string]string{
		"components ldbc-example-directed.e --nodes ldbc-example-directed.v": "ldbc-example-directed-WCC",
		"components ldbc-wcc-dir-input --input-format groups":                "ldbc-wcc-dir-output",
	} {
		want := strings.ReplaceAll(strings.TrimSpace(contentOf(t, filepath.Join(graphs, answer))), " ", "\t") + "\n"
		for _, way := range []string{"", " --algorithm hash-to-min", " --algorithm hash-to-min --engine pipe"} {
			lines, _ := run(command + way)
			assert.Equal(t, slices.Sorted(strings.Lines(want)), lines, command+way)
		}
	}

	for file, want := range map[string]float64{"p2p-31.e": 2166169, "rome99.gr": 1186386, "marsden-edges.csv": 537, "netscience.mtx": 554.397533} {
		merges, _ := run("cluster " + file + " --dendrogram - -o /dev/null")
		total := 0.0
		for _, merge := range merges {
			weight, err := strconv.ParseFloat(strings.Split(merge, "\t")[2], 64)
			require.NoError(t, err)
			total += weight
		}
		assert.InDelta(t, want, total, 1e-6, file)
	}
}
