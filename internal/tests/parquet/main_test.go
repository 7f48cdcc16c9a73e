package parquet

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

// workplace is a directory in which a test runs programs.
type workplace struct {
	*testing.T
	dir string
}

func newWorkplace(t *testing.T) workplace { return workplace{t, t.TempDir()} }

func (w workplace) path(name string) string { return filepath.Join(w.dir, name) }

func (w workplace) read(name string) string {
	text, err := os.ReadFile(w.path(name))
	require.NoError(w, err)
	return string(text)
}

// try returns what a program wrote to standard output and error.
func (w workplace) try(program string, args ...string) (result, messages string, err error) {
	var stderr strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stderr = w.dir, &stderr
	stdout, err := cmd.Output()
	return string(stdout), stderr.String(), err
}

func (w workplace) run(program string, args ...string) string {
	result, messages, err := w.try(program, args...)
	require.NoError(w, err, "%s: %s", strings.Join(args, " "), messages)
	return result
}

func (w workplace) driver() string { return filepath.Join(programs.Dir(w.T), "driver") }

// drive runs a command whose words are separated by spaces.
func (w workplace) drive(command string) string { return w.run(w.driver(), strings.Fields(command)...) }

// summarize runs components or cluster.
func (w workplace) summarize(args ...string) (summary stats.Run) {
	w.run(w.driver(), append(args, "--stats", "stats.json")...)
	require.NoError(w, json.Unmarshal([]byte(w.read("stats.json")), &summary))
	return summary
}

func sortedLines(text string) []string { return slices.Sorted(strings.Lines(text)) }
