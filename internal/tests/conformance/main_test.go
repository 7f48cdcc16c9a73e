package conformance

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/mapreduce/engine/local"
	"hashtomin/internal/mapreduce/engine/pipe"
	"hashtomin/internal/run"
	"hashtomin/internal/storage"
)

var taskDir string

func TestMain(m *testing.M) {
	// Seeded and quick, unless the command line says otherwise.
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.checks", "40")
	_ = flag.Set("rapid.nofailfile", "true")
	var err error
	taskDir, err = os.MkdirTemp("", "conformance-tasks-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(taskDir)
	m.Run()
}

// buildTasks leaves out the commit, as go test does for the test itself.
var buildTasks = sync.OnceValue(func() error {
	build := exec.Command("go", "build", "-buildvcs=false", "-o", taskDir, "hashtomin/mapper", "hashtomin/reducer")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}
	return nil
})

func twoReducers(int64) int { return 2 }

func onLocal() platform {
	files := storage.Local{}
	return platform{files: files, Engine: run.Engine{Engine: local.Engine{Files: files}, Name: "local", Fuses: true, ReducersFor: twoReducers}}
}

func onPipe(t *testing.T) platform {
	require.NoError(t, buildTasks())
	engine, err := pipe.New(pipe.Config{Files: storage.Local{}, TaskDir: taskDir})
	require.NoError(t, err)
	return platform{files: storage.Local{}, Engine: run.Engine{Engine: engine, Name: "pipe", ReducersFor: twoReducers}}
}
