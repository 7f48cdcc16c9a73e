package release

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/tests/programs"
)

func TestMain(m *testing.M) { programs.Main(m) }

// run runs a command in dir, with today's programs on its PATH, and returns its
// standard output. The command must succeed.
func run(t *testing.T, dir, command string, args ...string) string {
	var stderr strings.Builder
	cmd := exec.Command("env", append([]string{"PATH=" + programs.Dir(t) + ":" + os.Getenv("PATH"), command}, args...)...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	stdout, err := cmd.Output()
	require.NoError(t, err, "%s %s: %s", command, strings.Join(args, " "), &stderr)
	return string(stdout)
}

func read(t *testing.T, path ...string) string {
	text, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(text)
}

// eachFile runs a parallel subtest for every match of a pattern.
func eachFile(t *testing.T, pattern string, test func(t *testing.T, path string)) {
	paths, err := filepath.Glob(pattern)
	require.NoError(t, err)
	require.NotEmpty(t, paths, pattern)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			test(t, path)
		})
	}
}
