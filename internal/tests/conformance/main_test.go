package conformance

import (
	"flag"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/mapreduce/engine/local"
	"hashtomin/internal/mapreduce/engine/pipe"
	"hashtomin/internal/run"
	"hashtomin/internal/storage"
	"hashtomin/internal/tests/programs"
)

func TestMain(m *testing.M) {
	// Seeded and quick, unless the command line says otherwise.
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.checks", "40")
	_ = flag.Set("rapid.nofailfile", "true")
	programs.Main(m)
}

func twoReducers(int64) int { return 2 }

func onLocal() platform {
	files := storage.Local{}
	return platform{files: files, Engine: run.Engine{Engine: local.Engine{Files: files}, Name: "local", Fuses: true, ReducersFor: twoReducers}}
}

func onPipe(t *testing.T) platform {
	engine, err := pipe.New(pipe.Config{Files: storage.Local{}, TaskDir: programs.Dir(t)})
	require.NoError(t, err)
	return platform{files: storage.Local{}, Engine: run.Engine{Engine: engine, Name: "pipe", ReducersFor: twoReducers}}
}
