package report

import (
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/output/census"
	"hashtomin/internal/output/stats"
)

var hostileIDs = []string{
	`<script>document.title="owned"</script>`,
	`"><img src=x onerror="document.title='owned'">`,
	`</code></td></table><h1>owned`,
	`{{.}} &amp; \`,
	"right\u202eleft\x00\xff",
	strings.Repeat("W", 4096),
}

// sample describes a clustering whose listed nodes have the given ids.
func sample(ids []string) (stats.Run, *census.Census) {
	run := stats.Run{
		Nodes: 1_200_000_000, Edges: 9_876_543_210, SkippedRows: 3,
		Partition: stats.Partition{Components: 400_000_123, Largest: 300_000_000, LoneNodes: 7},
		Algorithm: "auto", Engine: "hadoop", Seconds: 4000,
		Thresholds: []stats.Threshold{
			{Threshold: 0.5, Clusters: 400_000_123, Largest: 300_000_000},
			{Threshold: 0.99, Clusters: 900_000_000, Largest: 12},
			{Threshold: 0.9, Clusters: 600_000_000, Largest: 340},
		},
		Jobs: []stats.Job{
			{Name: "001-contract", Seconds: 3000, ShuffleBytes: 3 << 30, ShuffleRecords: 1e9},
			{Name: "002-export", Seconds: 0.25, ShuffleBytes: 1 << 30},
		},
	}
	c := &census.Census{Sizes: []int64{7, 400_000_000, 100, 15, 28: 1}}
	for i, id := range ids {
		c.AddHubs([]census.Hub{{ID: id, Edges: int64(5000 >> i)}})
		for _, member := range ids {
			c.AddMember([]byte(member), []byte(id), 300_000_000>>(5*i))
		}
	}
	return run, c
}

func render(t *testing.T, run stats.Run, c *census.Census) string {
	t.Helper()
	var page strings.Builder
	require.NoError(t, Write(&page, run, c))
	// The template writes ZgotmplZ in place of a value that it distrusts.
	assert.NotRegexp(t, `NaN|Inf|ZgotmplZ|https?:`, page.String())
	return page.String()
}

func TestPageShowsTheRun(t *testing.T) {
	run, c := sample([]string{"unknown", "zoë"})
	page := render(t, run, c)
	for _, want := range []string{
		"1,200,000,000", "9,876,543,210", "25.0% of nodes", "Bad rows skipped", "1h6m40s",
		"400,000,000 of size 2 to 3", "1 of size 268,435,456 to 536,870,911",
		`<code>unknown</code></td><td class="number">5,000`, "<code>zoë</code>", "and 299,999,998 more",
		"340 at 0.9", "001-contract", "3.0 GiB", "250 ms",
	} {
		assert.Contains(t, page, want)
	}
	assert.Less(t, strings.Index(page, "<td>0.9</td>"), strings.Index(page, "<td>0.99</td>"))
}

func TestEmptyGraph(t *testing.T) {
	for _, c := range []*census.Census{nil, {}} {
		page := render(t, stats.Run{Jobs: []stats.Job{{Name: "001-export"}}}, c)
		assert.Contains(t, page, "The graph is empty")
		assert.NotContains(t, page, "<svg")
	}
}

func TestIDsAreEscapedAndVisible(t *testing.T) {
	run, c := sample(hostileIDs)
	page := render(t, run, c)
	assert.NotRegexp(t, "<script|<img|<h1>owned|\u202e|\x00|W{101}", page)
	assert.Contains(t, page, "&lt;script&gt;")
	assert.Contains(t, page, `right\u202eleft\x00\xff`)
}

func TestOddThresholdsStayOnTheChart(t *testing.T) {
	for _, pair := range [][2]float64{{1, 1}, {-math.MaxFloat64, math.MaxFloat64}} {
		run := stats.Run{Thresholds: []stats.Threshold{{Threshold: pair[0]}, {Threshold: pair[1]}}}
		assert.Equal(t, 4, strings.Count(render(t, run, nil), "<circle"))
	}
}

func TestLogAxisGivesEachDecadeTheSameHeight(t *testing.T) {
	y := logAxis(700)
	assert.InDelta(t, 0, y.place(1000), 1e-9)
	assert.InDelta(t, y.place(1)-y.place(10), y.place(100)-y.place(1000), 1e-9)
	assert.Less(t, y.place(1), 95.0, "a count of 1 must show")
}

func TestLinearAxisEndsAtARoundNumber(t *testing.T) {
	assert.Equal(t, []tick{{100, "0"}, {80, "50k"}, {60, "100k"}, {40, "150k"}, {20, "200k"}, {0, "250k"}}, linearAxis(229_105).ticks)
}

func TestPageStaysSmall(t *testing.T) {
	run, c := sample(hostileIDs)
	for i := range 10_000 {
		run.Jobs = append(run.Jobs, stats.Job{Name: fmt.Sprint("round-", i)})
	}
	page := render(t, run, c)
	assert.Less(t, len(page), 64<<10)
	assert.Contains(t, page, "Left out: 9922")
	assert.Contains(t, page, "round-9999")
}

func TestWriteErrorIsReturned(t *testing.T) {
	r, w := io.Pipe()
	require.NoError(t, r.Close())
	assert.ErrorIs(t, Write(w, stats.Run{}, nil), io.ErrClosedPipe)
}
