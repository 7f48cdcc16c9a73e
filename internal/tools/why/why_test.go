package why

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/graph"
	"hashtomin/internal/input"
	"hashtomin/internal/storage"
	"hashtomin/internal/tools/generate"
)

// budgets make the search scan while it may, and sort from the start.
var budgets = []int64{8 << 20, 0}

func ask(t *testing.T, edges, from, to string) Question {
	t.Helper()
	location := filepath.Join(t.TempDir(), "edges")
	require.NoError(t, os.WriteFile(location, []byte(edges), 0o600))
	firstRow, _, _ := strings.Cut(edges, "\n")
	options := input.Options{Delimiter: "tab", Header: "no", Weighted: strings.Count(firstRow, "\t") == 2}
	files, err := input.Detect(storage.Local{}, []storage.Entry{{Location: location, Size: int64(len(edges))}}, options)
	require.NoError(t, err)
	open := func() graph.Edges { return input.Open(t.Context(), storage.Local{}, files, 1) }
	return Question{From: from, To: to, Edges: open, Budget: budgets[0], Scratch: t.TempDir()}
}

func chain(ctx context.Context, q Question) (links []Link, err error) {
	_, err = Answer(ctx, q, func(link Link) error {
		links = append(links, link)
		return nil
	})
	return links, err
}

func TestTheWeakestLinkDependsOnTheKindOfWeight(t *testing.T) {
	q := ask(t, "a\tb\t0.9\nc\tb\t0\nc\td\t-2\nb\ta\t0.5\n", "a", "d")
	links, err := chain(t.Context(), q)
	require.NoError(t, err)
	assert.Equal(t, []Link{{"a", "b", 0.5, true}, {"b", "c", 0, false}, {"c", "d", -2, false}}, links)

	q.Similarity = true
	links, err = chain(t.Context(), q)
	require.NoError(t, err)
	assert.Equal(t, []Link{{"a", "b", 0.9, false}, {"b", "c", 0, false}, {"c", "d", -2, true}}, links)
}

func TestWhyThereIsNoChain(t *testing.T) {
	const edges = "7\tb\nb\tc\n007\td\ne\te\n"
	for _, test := range []struct{ from, to, want string }{
		{"007", "7", `the component of "7" has size 3 and does not hold "007"`},
		{"7", "e", `the component of "e" has size 1`},
		{"07", "b", `"07" is not a node`},
		{"b", "B", `"B" is not a node`},
		{"x", "x", `"x" is not a node`},
	} {
		_, err := chain(t.Context(), ask(t, edges, test.from, test.to))
		assert.ErrorIs(t, err, ErrNoChain)
		assert.ErrorContains(t, err, test.want)
	}
	links, err := chain(t.Context(), ask(t, edges, "e", "e"))
	require.NoError(t, err)
	assert.Empty(t, links)
}

type pair [2]string

// relax finds the fewest links and then the least weakest distance by trying
// walks of every length.
func relax(closest map[pair]float64, from, to string, nodes int) (links int, weakest float64) {
	reach := map[string]float64{from: math.Inf(-1)}
	for links = range nodes {
		if weakest, found := reach[to]; found {
			return links, weakest
		}
		next := maps.Clone(reach)
		for edge, d := range closest {
			if sofar, found := reach[edge[0]]; found {
				if known, found := next[edge[1]]; !found || max(sofar, d) < known {
					next[edge[1]] = max(sofar, d)
				}
			}
		}
		reach = next
	}
	return -1, 0
}

func TestRandomGraphsAgainstRelaxation(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	ids := []string{"a", "a\x02", "a\x02b", "ab", "0", "00", "-1", "é", "1234567890123456789", strings.Repeat("L", 4096)}
	for i := range 30 {
		ids = append(ids, fmt.Sprint(i+1))
	}
	for range 60 {
		sign, threshold := float64(1-2*random.IntN(2)), float64(random.IntN(5))
		closest, edges := map[pair]float64{}, "x\ty\t1\n"
		for range 30 + random.IntN(60) {
			a, b, d := ids[random.IntN(len(ids))], ids[random.IntN(len(ids))], float64(random.IntN(7)-2)
			edges += fmt.Sprintf("%s\t%s\t%v\n", a, b, sign*d)
			if known, found := closest[pair{a, b}]; d <= threshold && (!found || d < known) {
				closest[pair{a, b}], closest[pair{b, a}] = d, d
			}
		}
		order := random.Perm(len(ids))
		q := ask(t, edges, ids[order[0]], ids[order[1]])
		q.Similarity, q.Threshold = sign < 0, new(sign*threshold)
		length, weakest := relax(closest, q.From, q.To, len(ids))

		for _, q.Budget = range budgets {
			links, err := chain(t.Context(), q)
			if length < 0 {
				require.ErrorIs(t, err, ErrNoChain)
				continue
			}
			require.NoError(t, err)
			require.Len(t, links, length)
			at := q.From
			for _, link := range links {
				d, isEdge := closest[pair{at, link.To}]
				require.True(t, isEdge && d <= weakest)
				require.Equal(t, Link{at, link.To, sign * d, d == weakest}, link)
				at = link.To
			}
			require.Equal(t, q.To, at)
			require.True(t, slices.ContainsFunc(links, func(link Link) bool { return link.Weakest }))
		}
	}
}

func TestDeepAndWideGraphs(t *testing.T) {
	for _, test := range []struct {
		shape        string
		nodes, links int
	}{{"path", 500, 499}, {"grid", 50 * 50, 98}, {"tree", 1 << 15, 15}} {
		var edges strings.Builder
		require.NoError(t, generate.Write(&edges, generate.Spec{Shape: test.shape, Nodes: int64(test.nodes)}))
		q := ask(t, edges.String(), fmt.Sprint(test.nodes-1), "0")
		q.Budget = 64 << 10
		links, err := chain(t.Context(), q)
		require.NoError(t, err)
		assert.Equal(t, test.links, len(links), test.shape)
		left, err := os.ReadDir(q.Scratch)
		require.NoError(t, err)
		assert.Empty(t, left)
	}
}

type failingEdges struct{ graph.Edges }

func (failingEdges) Next() (*graph.Batch, error) { return nil, io.ErrUnexpectedEOF }

func TestAFailureIsNeverTakenForNoChain(t *testing.T) {
	for _, budget := range budgets {
		for goodPasses := range 2 {
			q := ask(t, "a\tb\nb\tc\n", "a", "c")
			open := q.Edges
			q.Budget, q.Edges = budget, func() graph.Edges {
				goodPasses--
				if goodPasses < 0 {
					return failingEdges{open()}
				}
				return open()
			}
			_, err := chain(t.Context(), q)
			assert.ErrorIs(t, err, io.ErrUnexpectedEOF)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := chain(ctx, ask(t, "a\tb\n", "a", "b"))
	assert.ErrorIs(t, err, context.Canceled)

	closed := errors.New("closed")
	_, err = Answer(t.Context(), ask(t, "a\tb\n", "a", "b"), func(Link) error { return closed })
	assert.ErrorIs(t, err, closed)
}
