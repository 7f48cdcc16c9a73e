package release

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestStatsKeepTheirFields(t *testing.T) {
	eachFile(t, "testdata/stats/*.txt", func(t *testing.T, path string) {
		command, released, _ := strings.Cut(read(t, path), "\n")
		statsPath := filepath.Join(t.TempDir(), "stats.json")
		run(t, "testdata/input", "driver", append(strings.Fields(command)[1:], "--stats", statsPath)...)

		var want, got any
		require.NoError(t, json.Unmarshal([]byte(released), &want))
		require.NoError(t, json.Unmarshal([]byte(read(t, statsPath)), &got))
		assertContains(t, "stats", want, got)
	})
}

// assertContains compares two JSON values, of which got may have more fields.
// A time, and what a job cost, need only keep its type.
func assertContains(t *testing.T, path string, want, got any) {
	require.IsType(t, want, got, path)
	switch want := want.(type) {
	case map[string]any:
		for field, value := range want {
			assertContains(t, path+"."+field, value, got.(map[string]any)[field])
		}
	case []any:
		require.Len(t, got, len(want), path)
		for i, value := range want {
			assertContains(t, path, value, got.([]any)[i])
		}
	default:
		isCost := strings.HasSuffix(path, "seconds") || strings.Contains(path, "shuffle_") ||
			strings.Contains(path, "reducer_records") || strings.HasSuffix(path, "map_tasks")
		if !isCost {
			assert.Equal(t, want, got, path)
		}
	}
}
