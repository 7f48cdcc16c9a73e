package memory

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/tests/programs"
)

const mib = 1 << 20

// path returns a shuffled, weighted path. Every so many of its nodes have an id of the given length.
func path(nodes, every, length int) []byte {
	id := func(n int) string {
		if n%every == 0 {
			return fmt.Sprintf("a%0*d", length-1, n)
		}
		return "n" + strconv.Itoa(n)
	}
	random := rand.New(rand.NewPCG(1, 2))
	var text []byte
	for _, n := range random.Perm(nodes - 1) {
		text = fmt.Appendf(text, "%s\t%s\t%f\n", id(n), id(n+1), random.Float64())
	}
	return text
}

// growingPath has ids of 4,000 bytes, and gains a smaller one with each merge.
// So a node's label is another at every threshold.
func growingPath(nodes int) (text []byte) {
	for n := 1; n < nodes; n++ {
		text = fmt.Appendf(text, "a%03999d\ta%03999d\t%f\n", nodes-n, nodes-n-1, float64(n)/float64(nodes))
	}
	return text
}

func thresholds(n int) (options string) {
	for i := range n {
		options += fmt.Sprint(" --max-distance ", float64(i+1)/float64(n))
	}
	return options
}

// lineCounter is a result that nobody keeps.
type lineCounter int

func (c *lineCounter) Write(text []byte) (int, error) {
	*c += lineCounter(bytes.Count(text, []byte{'\n'}))
	return len(text), nil
}

func TestMain(m *testing.M) { programs.Main(m) }

// buildPrograms returns a directory with the driver and the benchmarks' meter.
func buildPrograms(t *testing.T) (bin string) {
	bin = programs.Dir(t)
	output, err := exec.Command("go", "build", "-C", "../../../bench", "-buildvcs=false", "-o", bin, "./meter").CombinedOutput()
	require.NoError(t, err, "%s", output)
	return bin
}

// checkPeak runs the driver on a tree, under the meter: on Linux a child's peak
// starts at that of its parent, and this process is large.
func checkPeak(t *testing.T, bin, command string, memory int, tree []byte) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "edges.tsv"), tree, 0o600))
	args := strings.Fields(fmt.Sprint(command, " edges.tsv --work-dir work --memory ", memory))
	cmd := exec.Command(filepath.Join(bin, "meter"), append([]string{"cost.json", filepath.Join(bin, "driver")}, args...)...)
	var lines lineCounter
	var stderr strings.Builder
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &lines, &stderr
	require.NoError(t, cmd.Run(), "%s", &stderr)
	require.EqualValues(t, bytes.Count(tree, []byte{'\n'})+1, lines)

	text, err := os.ReadFile(filepath.Join(dir, "cost.json"))
	require.NoError(t, err)
	var cost struct{ Peak int }
	require.NoError(t, json.Unmarshal(text, &cost))
	t.Logf("%s", text)
	assert.Greater(t, cost.Peak, memory/2, "the meter saw the run")
	assert.LessOrEqual(t, cost.Peak, memory/4*5+32*mib)
}

func TestPeakResidentMemory(t *testing.T) {
	bin := buildPrograms(t)
	t.Run("labels longer than their nodes", func(t *testing.T) {
		checkPeak(t, bin, "cluster --max-size 1000", 16*mib, path(400_000, 50, 2000))
	})
	t.Run("records of 400 KB", func(t *testing.T) {
		checkPeak(t, bin, "cluster"+thresholds(100), 2*mib, growingPath(600))
	})
	t.Run("thresholds in one job", func(t *testing.T) {
		checkPeak(t, bin, "cluster"+thresholds(3), 32*mib, path(600_000, 1, 8))
	})
	t.Run("components in rounds", func(t *testing.T) {
		checkPeak(t, bin, "components --reducers 2", 8*mib, path(300_000, 1, 8))
	})
	t.Run("components with their tables on disk", func(t *testing.T) {
		checkPeak(t, bin, "components", 8*mib, path(1_000_000, 1, 8))
	})
}
