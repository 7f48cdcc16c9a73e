package pipe

import (
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/mapreduce/engine/binaries"
	"hashtomin/internal/mapreduce/task/tasktest"
	"hashtomin/internal/storage"
)

func TestMain(m *testing.M) { tasktest.Main(m) }

func newRig(t *testing.T, config Config) tasktest.Rig {
	if config.Files == nil {
		config.Files = storage.Local{}
	}
	mapper, reducer := tasktest.Binaries(t)
	e := &Engine{config, binaries.Pair{Mapper: mapper, Reducer: reducer}}
	return tasktest.Rig{Engine: e, Files: storage.Local{}, Dir: filepath.Join(t.TempDir(), "it's $(a) dir")}
}

func TestShuffle(t *testing.T) {
	t.Setenv("LC_ALL", "en_US.UTF-8")
	newRig(t, Config{}).CheckShuffle(t)
}

func TestEdges(t *testing.T)   { newRig(t, Config{}).CheckEdges(t, t.TempDir(), "a.tsv", "-b; c") }
func TestNoInput(t *testing.T) { newRig(t, Config{}).CheckEdges(t, t.TempDir()) }
func TestRefusal(t *testing.T) { newRig(t, Config{}).CheckRefusal(t) }

func TestFailedTaskGivesItsCauseAndLeavesNoScratch(t *testing.T) {
	rig := newRig(t, Config{})
	job := rig.Job(t, tasktest.Fail, 1, "a\tb\n")
	assert.EqualError(t, rig.Engine.Run(t.Context(), job), "reducer: fail: the disk is on fire")
	left, err := filepath.Glob(filepath.Join(job.Dir, "*"))
	require.NoError(t, err)
	assert.Equal(t, []string{job.Output()}, left)
}

func TestSortThatDiesIsNotTheEndOfTheInput(t *testing.T) {
	bin := t.TempDir()
	script := "#!/bin/sh\necho a\necho 'sort: No space left on device' >&2\nexit 2\n"
	require.NoError(t, os.WriteFile(filepath.Join(bin, "sort"), []byte(script), 0o755))
	t.Setenv("PATH", bin)
	rig := newRig(t, Config{})
	assert.ErrorContains(t, rig.Engine.Run(t.Context(), rig.Job(t, tasktest.Sort, 1, "a\nb\n")), "No space left on device")
}

func TestInterruptStopsTheTask(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	rig := newRig(t, Config{Files: onOpen{do: interrupt}})
	assert.ErrorIs(t, rig.Engine.Run(ctx, rig.Job(t, tasktest.Hang, 1, "a\n")), context.Canceled)
}

func TestStorageFaultsFailTheJob(t *testing.T) {
	for want, files := range map[error]storage.FS{syscall.EIO: badReads{}, syscall.ENOSPC: fullDisk{}} {
		rig := newRig(t, Config{Files: files})
		assert.ErrorIs(t, rig.Engine.Run(t.Context(), rig.Job(t, tasktest.Sort, 1, strings.Repeat("a\tb\n", 100000))), want)
	}
	rig := newRig(t, Config{})
	job := rig.Job(t, tasktest.Sort, 1, "a\n", "b\n")
	require.NoError(t, os.Remove(job.Parts[1].Location))
	assert.ErrorIs(t, rig.Engine.Run(t.Context(), job), fs.ErrNotExist)
}

func TestSortKeepsWithinTheBudget(t *testing.T) {
	var commands []string
	rig := newRig(t, Config{Trace: func(argv []string) { commands = append(commands, strings.Join(argv, " ")) }})
	rig.Run(t, rig.Job(t, tasktest.Sort, 1, "a\n"))
	require.Len(t, commands, 3)
	assert.Contains(t, commands[1], "LC_ALL=C sort -S 49152K")
}

type onOpen struct {
	storage.Local
	do func()
}

func (o onOpen) Open(location string) (io.ReadCloser, error) {
	o.do()
	return o.Local.Open(location)
}

type badReads struct{ storage.Local }

func (badReads) Open(string) (io.ReadCloser, error) {
	return io.NopCloser(io.MultiReader(strings.NewReader("a\tb\n"), iotest.ErrReader(syscall.EIO))), nil
}

type fullDisk struct{ storage.Local }

func (f fullDisk) Create(string) (io.WriteCloser, error) { return f, nil }
func (fullDisk) Write([]byte) (int, error)               { return 0, syscall.ENOSPC }
func (fullDisk) Close() error                            { return nil }
