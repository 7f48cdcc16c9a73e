package verify

import (
	"context"
	"fmt"
	"maps"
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
)

const (
	ample = 1 << 20
	// tight holds three short ids.
	tight = 85
)

// lines turns "a-b c-d" into tab-separated lines.
var lines = strings.NewReplacer("-", "\t", " ", "\n").Replace

func claim(t *testing.T, edges string, parts ...string) Claim {
	t.Helper()
	dir := t.TempDir()
	save := func(name, text string) storage.Entry {
		location := filepath.Join(dir, name)
		require.NoError(t, os.WriteFile(location, []byte(text), 0o600))
		return storage.Entry{Location: location, Size: int64(len(text))}
	}
	files, err := input.Detect(storage.Local{}, []storage.Entry{save("edges", edges)}, input.Options{Delimiter: "tab", Header: "no"})
	require.NoError(t, err)
	c := Claim{Files: storage.Local{}, Edges: func() graph.Edges { return input.Open(t.Context(), storage.Local{}, files, 1) }}
	for i, part := range parts {
		c.Result = append(c.Result, save(fmt.Sprint("part-", i), part))
	}
	return c
}

func TestEachFaultIsNamed(t *testing.T) {
	const edges = "a-b b-c d-e f-f 9-10"
	for _, test := range []struct{ result, want string }{
		{"a-a b-a c-a d-d e-d 9-9 10-9", `"f" of the input is missing`},
		{"a-a b-a c-a f-f 9-9 10-9", `of the input is missing`},
		{"b-a c-a d-d e-d f-f 9-9 10-9", `"a".* is missing`},
		{"a-a b-a c-a d-d e-d f-f 9-9 10-9 e-d", `"e" is listed more than once`},
		{"a-a b-a c-a d-d e-d f-f 9-9 10-9 e-e", `"e" is listed more than once`},
		{"a-a b-a c-a d-d e-d f-f 9-9 10-9 z-z", `"z" is not a node of the input`},
		{"a-a b-a c-c d-d e-d f-f 9-9 10-9", `split: an edge joins "b" and "c"`},
		{"a-a b-a c-a d-d e-d f-d 9-9 10-9", `wrong merge: "f" has the label "d"`},
		{"a-a b-a c-a d-d e-d f-f 9-10 10-10", `"9" has the label "10", which is not the smallest`},
		{"a-a b-a c-a d-0 e-0 f-f 9-9 10-9", `label "0", which is missing`},
		{"", `of the input is missing`},
	} {
		for _, budget := range []int64{ample, tight} {
			_, err := Check(t.Context(), claim(t, lines(edges), lines(test.result)), budget)
			require.ErrorIs(t, err, ErrWrong, test.result)
			assert.Regexp(t, test.want, err.Error())
		}
	}
}

func TestRightResults(t *testing.T) {
	edges := "x,\"y\tnode\nnode\tlabel\n7\t007\n"
	for name, parts := range map[string][]string{
		"tsv":       {"x,\"y\tlabel\nnode\tlabel\nlabel\tlabel\n007\t7\n7\t7"},
		"csv parts": {"node,label\r\nnode,label\r\n7,7\r\n", "", "node,label\n\"x,\"\"y\",label\nlabel,label\n007,7\n"},
	} {
		summary, err := Check(t.Context(), claim(t, edges, parts...), ample)
		require.NoError(t, err, name)
		assert.Equal(t, Summary{Nodes: 5, Components: 2, Passes: 1, Input: graph.Totals{Rows: 3}}, summary, name)
	}
	_, err := Check(t.Context(), claim(t, "", ""), ample)
	assert.NoError(t, err)
}

func TestOtherFilesAreRefused(t *testing.T) {
	for _, result := range []string{"a\ta\nb\n", "a\ta\nb\ta\ta\n", "node,label\n\"a,a\n", "a\ta\n" + strings.Repeat("b", 1<<20)} {
		_, err := Check(t.Context(), claim(t, "a\tb\n", result), ample)
		assert.ErrorIs(t, err, ErrNotAResult)
		assert.ErrorContains(t, err, "part-0, line 2")
	}
}

func TestAComponentBeyondTheBudgetIsSaid(t *testing.T) {
	_, err := Check(t.Context(), claim(t, lines("a-b b-c c-d"), lines("a-a b-a c-a d-a")), tight)
	assert.ErrorIs(t, err, ErrTooBig)
	assert.ErrorContains(t, err, "about 4 ids")
}

func TestAnInterruptedCheckDoesNotPass(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Check(ctx, claim(t, "a\tb\n", ""), ample)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestOnlyTheRightLabelsPass(t *testing.T) {
	const nodes, budget = 60, 850
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		labels, edges := map[int]int{}, ""
		for range nodes / 2 {
			a, b := random.IntN(nodes), random.IntN(nodes)
			edges += fmt.Sprintf("%d\t%d\n", a, b)
			for _, n := range []int{a, b} {
				if _, known := labels[n]; !known {
					labels[n] = n
				}
			}
			kept, lost := min(labels[a], labels[b]), max(labels[a], labels[b])
			for n, label := range labels {
				if label == lost {
					labels[n] = kept
				}
			}
		}
		result := func() (text string) {
			for n, label := range labels {
				text += fmt.Sprintf("%d\t%d\n", n, label)
			}
			return text
		}
		summary, err := Check(t.Context(), claim(t, edges, result()), budget)
		require.NoError(t, err)
		assert.Greater(t, summary.Passes, 1)

		victim := slices.Sorted(maps.Keys(labels))[random.IntN(len(labels))]
		labels[victim] = (labels[victim] + 1 + random.IntN(nodes-1)) % nodes
		for _, budget := range []int64{ample, budget} {
			_, err = Check(t.Context(), claim(t, edges, result()), budget)
			assert.ErrorIs(t, err, ErrWrong)
		}
	}
}

func TestOrderOfIDs(t *testing.T) {
	ids := strings.Fields("-18446744073709551616 -10 -9 -3 0 9 10 18446744073709551616 +1 - -0 -03 00 007 1e3 A a é")
	for i, a := range ids {
		for j, b := range ids {
			assert.Equal(t, i < j, precedes([]byte(a), []byte(b)), "%s < %s", a, b)
		}
	}
}
