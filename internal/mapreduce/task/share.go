package task

import (
	"context"
	"fmt"

	"github.com/urfave/cli/v2"

	"hashtomin/internal/graph"
	"hashtomin/internal/input"
	"hashtomin/internal/input/share"
	"hashtomin/internal/storage"
)

// openShare opens the files that standard input lists.
func (h half) openShare(c *cli.Context, files storage.FS) (graph.Edges, error) {
	list, err := share.Read(h.stdin)
	if err != nil {
		return nil, err
	}
	if c.IsSet("file") {
		n := c.Int("file")
		if n < 0 || n >= len(list) {
			return nil, usageError{fmt.Errorf("--file %d: the share lists %d files", n, len(list))}
		}
		list = list[n : n+1]
	}
	return input.Open(context.Background(), files, list, 1), nil
}
