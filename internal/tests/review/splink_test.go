//go:build python

package review

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAgainstSplink(t *testing.T) {
	w := newWorkplace(t)
	python := os.Getenv("HASHTOMIN_PYTHON")
	require.NotEmpty(t, python, "set HASHTOMIN_PYTHON to what bench/python.sh prints")
	script, err := filepath.Abs("testdata/splink_job.py")
	require.NoError(t, err)
	job := exec.Command(python, script)
	job.Dir = w.dir
	output, err := job.CombinedOutput()
	require.NoError(t, err, "%s", output)

	cluster := func(options string) string {
		result, _, _ := w.drive(strings.Fields("cluster predictions.csv --nodes nodes.tsv --min-similarity 0.5 --weight match_probability " +
			"--source source_dataset_l+unique_id_l --target source_dataset_r+unique_id_r " + options)...)
		return result
	}
	for _, jobs := range []string{"", "--reducers 3"} {
		all, some := cluster("--one-per-source "+jobs), cluster("--one-per-source=crm,erp "+jobs)
		assert.Equal(t, sortedLines(w.read("all.tsv")), sortedLines(all))
		assert.Equal(t, sortedLines(w.read("some.tsv")), sortedLines(some))
		plain := cluster("--metrics metrics.tsv --bridges bridges.tsv " + jobs)
		assert.NotEqual(t, sortedLines(all), sortedLines(some), "the job is too easy")
		assert.NotEqual(t, sortedLines(some), sortedLines(plain), "the job is too easy")

		var bridges []string
		for _, row := range rowsOf(w.read("bridges.tsv"))[1:] {
			bridges = append(bridges, row[1]+"\t"+row[2]+"\n")
		}
		assert.Greater(t, len(bridges), 100, "the job is too easy")
		assert.Equal(t, sortedLines(w.read("splink-bridges.tsv")), slices.Sorted(slices.Values(bridges)))
		compareMetrics(t, rowsOf(w.read("splink-metrics.tsv")), rowsOf(w.read("metrics.tsv"))[1:])
	}
}

func compareMetrics(t *testing.T, theirs, ours [][]string) {
	slices.SortFunc(theirs, slices.Compare)
	slices.SortFunc(ours, slices.Compare)
	require.Len(t, ours, len(theirs))
	for i, want := range theirs {
		require.Equal(t, want[0], ours[i][0])
		for column := 1; column < len(want); column++ {
			require.Equal(t, want[column] == "", ours[i][column] == "", "%v, %v", want, ours[i])
			if want[column] != "" {
				require.InDelta(t, number(t, want[column]), number(t, ours[i][column]), 1e-6, "%v, %v", want, ours[i])
			}
		}
	}
}

func number(t *testing.T, text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	require.NoError(t, err)
	return value
}
