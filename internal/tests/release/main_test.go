package release

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

// binDir holds today's driver, mapper and reducer.
var binDir string

func TestMain(m *testing.M) {
	var err error
	binDir, err = os.MkdirTemp("", "release-programs-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(binDir)
	m.Run()
}

var buildPrograms = sync.OnceValue(func() error {
	build := exec.Command("go", "build", "-buildvcs=false", "-o", binDir, "hashtomin/driver", "hashtomin/mapper", "hashtomin/reducer")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}
	return dependOnSources()
})

// dependOnSources lists the project's source directories. Go then stops using a
// cached pass when a file in them changes, although this test imports none of them.
func dependOnSources() error {
	for _, dir := range []string{"driver", "mapper", "reducer", "internal"} {
		err := filepath.WalkDir(filepath.Join("../../..", dir), func(_ string, _ fs.DirEntry, err error) error { return err })
		if err != nil {
			return err
		}
	}
	return nil
}

// run runs a command in dir, with today's programs on its PATH, and returns its
// standard output. The command must succeed.
func run(t *testing.T, dir, command string, args ...string) string {
	require.NoError(t, buildPrograms())
	var stderr strings.Builder
	cmd := exec.Command("env", append([]string{"PATH=" + binDir + ":" + os.Getenv("PATH"), command}, args...)...)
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
