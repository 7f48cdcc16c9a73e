package release

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Each directory in stopped.tar.gz is where release 0.1.0 was killed. It holds
// the work directory w, any draft of the result, and three files of record.sh's:
// the command, the directory's path at the time, and the sorted right result.
func TestStoppedRunsResume(t *testing.T) {
	root, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	run(t, ".", "tar", "-xzf", "testdata/stopped.tar.gz", "-C", root)

	eachFile(t, filepath.Join(root, "*"), func(t *testing.T, dir string) {
		relocate(t, dir)
		committed := committedJobs(t, dir)
		require.NotEmpty(t, committed)

		run(t, dir, "driver", append(strings.Fields(read(t, dir, "command")), "--resume", "--stats", "stats.json")...)

		assert.Equal(t, read(t, dir, "expected"), strings.Join(slices.Sorted(strings.Lines(read(t, dir, "labels"))), ""))
		assert.NoDirExists(t, filepath.Join(dir, "w"))
		drafts, err := filepath.Glob(filepath.Join(dir, ".hashtomin-*"))
		require.NoError(t, err)
		assert.Empty(t, drafts)

		// A job that ran again would have taken another time.
		var stats struct{ Jobs []job }
		require.NoError(t, json.Unmarshal([]byte(read(t, dir, "stats.json")), &stats))
		assert.Subset(t, stats.Jobs, committed, "a committed job ran again")
	})
}

type job struct {
	Name    string
	Seconds float64
}

func committedJobs(t *testing.T, dir string) (jobs []job) {
	paths, err := filepath.Glob(filepath.Join(dir, "w/hashtomin-work/*/counters.json"))
	require.NoError(t, err)
	for _, path := range paths {
		j := job{Name: filepath.Base(filepath.Dir(path))}
		require.NoError(t, json.Unmarshal([]byte(read(t, path)), &j))
		jobs = append(jobs, j)
	}
	return jobs
}

// relocate makes a stopped run look as if it had run in dir. The manifest and
// the journals name files by their whole paths, and the input by its time too.
func relocate(t *testing.T, dir string) {
	input, modified := filepath.Join(dir, "graph.tsv"), time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	require.NoError(t, os.WriteFile(input, []byte(read(t, "testdata/input/graph.tsv")), 0o600))
	require.NoError(t, os.Chtimes(input, modified, modified))

	quoted, err := json.Marshal(dir)
	require.NoError(t, err)
	oldDir, newDir := read(t, dir, "path"), string(quoted[1:len(quoted)-1])
	paths, err := filepath.Glob(filepath.Join(dir, "w/hashtomin-work/*.json"))
	require.NoError(t, err)
	for _, path := range paths {
		require.NoError(t, os.WriteFile(path, []byte(strings.ReplaceAll(read(t, path), oldDir, newDir)), 0o600))
	}
}
