package input

import (
	"context"
	"errors"
	"io"
	"strconv"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/input/scan"
	"hashtomin/internal/storage"
)

// convertedHeader keeps Hadoop from taking the start of the first id for a
// byte-order mark. The task that reads it reports the totals of the original.
const convertedHeader = "edges\n"

// Convert writes the edges of a file as plain text that Hadoop can split, and
// returns the way to read that. Bad rows are met here, under their true line
// numbers. The caller sets Location, to a name that claims no codec.
func Convert(ctx context.Context, files storage.FS, file File, w io.Writer) (File, error) {
	edges := Open(ctx, files, []File{file}, 2)
	defer edges.Close()
	var size int64
	for text := []byte(convertedHeader); ; {
		if _, err := w.Write(text); err != nil {
			return File{}, err
		}
		size += int64(len(text))
		batch, err := edges.Next()
		if errors.Is(err, io.EOF) {
			return converted(file, size, edges.Totals()), nil
		}
		if err != nil {
			return File{}, err
		}
		text = appendRows(text[:0], batch)
	}
}

func appendRows(text []byte, batch *graph.Batch) []byte {
	for i := 0; i < len(batch.Ends); i += 2 {
		text = batch.Append(append(batch.Append(text, batch.Ends[i]), '\t'), batch.Ends[i+1])
		if len(batch.Weights) > 0 {
			text = strconv.AppendFloat(append(text, '\t'), batch.Weights[i/2], 'g', -1, 64)
		}
		text = append(text, '\n')
	}
	return text
}

func converted(original File, size int64, totals graph.Totals) File {
	return File{
		Name: original.Name, Location: original.Location, Size: size, Converted: &totals,
		Preamble: dialect.Preamble{Bytes: int64(len(convertedHeader)), Lines: 1},
		Dialect: dialect.Dialect{
			Format: dialect.Edges, Encoding: dialect.UTF8, Syntax: scan.Syntax{Separator: '\t', Verbatim: true},
			Columns: dialect.Columns{Source: []int{0}, Target: []int{1}, Weighted: original.Weighted, Weight: 2, Width: 3},
		},
	}
}
