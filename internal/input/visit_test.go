package input

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/graph"
	"hashtomin/internal/graph/parallel"
	"hashtomin/internal/input/parse"
)

func TestThreadsThatVisitSeeWhatNextGives(t *testing.T) {
	var rows strings.Builder
	for i := range 30_000 {
		fmt.Fprintf(&rows, "%d,n%d\n", i, i)
	}
	clean := rows.String()
	file, err := detected(t, clean, Options{})
	require.NoError(t, err)
	blank, long := strings.Repeat("\n", 3*parse.ChunkBytes), "a,b"+strings.Repeat(" ", 6*parse.ChunkBytes)+"\n"

	for name, text := range map[string]string{
		"clean": clean, "chunks without edges": clean + blank + clean, "long rows": clean + long + long + clean,
		"two bad rows": clean + "a,b,c\n" + clean + "a,b,c,d\n",
	} {
		files, _ := oneFile(text)
		open := func() graph.Edges { return Open(context.Background(), files, []File{file, file}, 16) }
		var want, got []byte
		plain := open()
		batch, wantErr := plain.Next()
		for ; wantErr == nil; batch, wantErr = plain.Next() {
			want = appendEnds(want, batch)
		}

		var turns parallel.Turns
		visited := open()
		err := graph.Visit(visited, 16, func(_ int, turn int64, batch *graph.Batch) error {
			turns.Take(turn, func() { got = appendEnds(got, batch) })
			return nil
		})
		if name == "two bad rows" {
			require.EqualError(t, err, wantErr.Error())
		} else {
			require.NoError(t, err, name)
		}
		require.True(t, string(want) == string(got), name)
		require.Equal(t, plain.Totals(), visited.Totals(), name)

		stopped, enough := open(), errors.New("enough")
		require.ErrorIs(t, graph.Visit(stopped, 16, func(int, int64, *graph.Batch) error { return enough }), enough)
		require.NoError(t, errors.Join(plain.Close(), visited.Close(), stopped.Close()))
	}
}

func appendEnds(text []byte, batch *graph.Batch) []byte {
	for _, end := range batch.Ends {
		text = append(batch.Append(text, end), ' ')
	}
	return text
}
