package review

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestChainOfAMillionNodes(t *testing.T) {
	t.Parallel()
	const nodes = 1_000_000
	var chain []byte
	for n := 1; n < nodes; n++ {
		chain = fmt.Appendf(chain, "%d\t%d\n", n-1, n)
	}
	w := newWorkplace(t)
	w.drive("components", w.write("chain.tsv", string(chain)), "--memory", "512MiB", "--format", "sizes",
		"--metrics", "metrics.tsv", "--bridges", "bridges.tsv", "--report", "report.html")
	assert.Equal(t, []string{"0", "1000000", "999999", "0.000002", fmt.Sprint(2.0 / (999_999 * 999_998)), "999999"}, rowsOf(w.read("metrics.tsv"))[1])

	want := []byte("label\ta\tb\tweight\tsmaller_side\n")
	for n := 1; n < nodes; n++ {
		want = fmt.Appendf(want, "0\t%d\t%d\t\t%d\n", n-1, n, min(n, nodes-n))
	}
	assert.True(t, string(want) == w.read("bridges.tsv"), "each edge is a bridge")
	assert.Contains(t, w.read("report.html"), "a bridge between sides of 500,000 and 500,000")
}

// A task finds the counts of a cluster that it cannot hold by sorting on disk.
func TestClusterTooLargeForATask(t *testing.T) {
	t.Parallel()
	// A wheel, whose outermost edge the size rule refuses, and a pair.
	const rim = 3000
	q := question{edges: []edge{{"0", "far", 9}, {"x", "y", 1}}}
	for n := 1; n <= rim; n++ {
		q.edges = append(q.edges, edge{"0", fmt.Sprint(n), 1}, edge{fmt.Sprint(n), "0", 2}, edge{fmt.Sprint(n), fmt.Sprint(n%rim + 1), 3})
	}
	q.maxSize = rim + 1
	w := newWorkplace(t)
	args := append(q.command(w), "--reducers", "2", "--metrics", "metrics.tsv", "--bridges", "bridges.tsv")
	w.drive(args...)
	inMemory := rowsOf(strings.Join(sortedLines(w.read("metrics.tsv")), ""))
	require.Equal(t, []string{"0", "3001", "6000"}, inMemory[0][:3])

	_, messages, summary := w.drive(append(args, "--memory", "128KiB")...)
	assert.Contains(t, messages, `the cluster "0" was not searched for bridges, since its 3,001 nodes do not fit`)
	assert.EqualValues(t, 1, summary.Evidence.TooLarge)
	inMemory[0][5], inMemory[0][6] = "", ""
	assert.Equal(t, inMemory, rowsOf(strings.Join(sortedLines(w.read("metrics.tsv")), "")))
	assert.Equal(t, "label\ta\tb\tweight\tsmaller_side\nx\tx\ty\t1\t1\n", w.read("bridges.tsv"))
}

func TestReportListsTheMostDoubtfulBridges(t *testing.T) {
	t.Parallel()
	section := regexp.MustCompile(`(?s)<ol class="bridges">.*</ol>`)
	ends := regexp.MustCompile(`<div><code>(.*)</code><br>`)
	for seed := range uint64(4) {
		w, q := newWorkplace(t), question{edges: newQuestion(seed).edges, similarity: seed%2 == 0, thresholds: []float64{1}}
		var pages []string
		for _, reducers := range []string{"1", "3"} {
			w.drive(append(q.command(w), "--reducers", reducers, "--metrics", "metrics.tsv", "--report", "report.html")...)
			pages = append(pages, section.FindString(w.read("report.html")))
		}
		require.Equal(t, pages[0], pages[1])
		var listed []string
		for _, match := range ends.FindAllStringSubmatch(pages[0], -1) {
			listed = append(listed, match[1])
		}
		require.Equal(t, q.mostDoubtful(), listed)
	}
}
