package review

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/output/stats"
	"hashtomin/internal/tests/programs"
)

func TestMain(m *testing.M) { programs.Main(m) }

// workplace is a directory in which a test runs the driver.
type workplace struct {
	*testing.T
	dir string
}

func newWorkplace(t *testing.T) workplace { return workplace{t, t.TempDir()} }

// path names a file so that the hadoop engine takes it for a local one too.
func (w workplace) path(name string) string { return "file://" + filepath.Join(w.dir, name) }

func (w workplace) write(name, text string) string {
	require.NoError(w, os.WriteFile(filepath.Join(w.dir, name), []byte(text), 0o600))
	return w.path(name)
}

func (w workplace) read(name string) string {
	text, err := os.ReadFile(filepath.Join(w.dir, name))
	require.NoError(w, err)
	return string(text)
}

// drive runs components or cluster, which must succeed.
func (w workplace) drive(args ...string) (result, messages string, summary stats.Run) {
	var stderr strings.Builder
	cmd := exec.Command(filepath.Join(programs.Dir(w.T), "driver"), append(args, "--overwrite", "--stats", "stats.json")...)
	cmd.Dir, cmd.Stderr = w.dir, &stderr
	stdout, err := cmd.Output()
	require.NoError(w, err, "%s: %s", strings.Join(args, " "), &stderr)
	require.NoError(w, json.Unmarshal([]byte(w.read("stats.json")), &summary))
	return string(stdout), stderr.String(), summary
}

func sortedLines(text string) []string { return slices.Sorted(strings.Lines(text)) }

func rowsOf(text string) (rows [][]string) {
	for line := range strings.Lines(text) {
		rows = append(rows, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	return rows
}
