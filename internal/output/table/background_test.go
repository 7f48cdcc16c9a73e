package table

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestInBackgroundWritesTheSameBytes(t *testing.T) {
	layout := Layout{Format: CSV, Header: true, Columns: []Column{{Name: "text"}, {Name: "int"}, {Name: "float"}, {Name: "null"}}}
	for _, rows := range []int{0, 1, batchCells / 4, 5 * batchCells} {
		var plain, deferred strings.Builder
		for _, w := range []Writer{NewWriter(&plain, layout), InBackground(NewWriter(&deferred, layout))} {
			var text []byte
			for row := range rows {
				text = fmt.Appendf(text[:0], "%*d", row%70, row)
				w.Text(text)
				w.Int(int64(-row))
				w.Float(float64(row) / 7)
				w.Null()
			}
			require.NoError(t, w.Close())
		}
		require.Equal(t, rows+1, strings.Count(plain.String(), "\n"))
		require.Equal(t, plain.String(), deferred.String())
	}
}
