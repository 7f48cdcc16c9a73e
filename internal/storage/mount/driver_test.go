//go:build hadoop

package mount_test

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/storage"
)

// wholeRun has the driver keep its input and result in p, which it knows as dir.
// Its state goes there by p's own name, since through viewfs it would cost 50 JVMs.
func wholeRun(p place, dir string, options ...string) {
	programs := p.t.TempDir()
	build := exec.Command("go", "build", "-o", programs, "./driver", "./mapper", "./reducer")
	build.Dir = checkout
	build.Env = append(build.Environ(), "CGO_ENABLED=0")
	succeed(p.t, build)

	p.put("edges.tsv", []byte("3\t2\n2\t1\n5\t4\n"))
	succeed(p.t, exec.Command(filepath.Join(programs, "driver"), append([]string{
		"components", dir + "/edges.tsv", "--work-dir", p.at("work"), "--output", dir + "/result",
	}, options...)...))

	parts := []storage.Entry{{Location: p.at("result")}}
	result, err := p.Stat(p.at("result"))
	require.NoError(p.t, err)
	if result.Dir {
		parts, err = p.List(result.Location)
		require.NoError(p.t, err)
		parts = slices.DeleteFunc(parts, func(e storage.Entry) bool { return strings.HasPrefix(storage.Base(e.Location), "_") })
	}
	var lines []string
	for _, part := range parts {
		data, err := storage.ReadFile(p, part.Location)
		require.NoError(p.t, err)
		lines = slices.AppendSeq(lines, strings.Lines(string(data)))
	}
	assert.ElementsMatch(p.t, []string{"1\t1\n", "2\t1\n", "3\t1\n", "4\t4\n", "5\t4\n"}, lines)
}
