package binaries

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// build makes empty programs that Go records as ours, and returns their directory.
func build(t *testing.T, commit bool) string {
	source, bin := t.TempDir(), t.TempDir()
	write := func(name, text string) {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(source, name)), 0o777))
		require.NoError(t, os.WriteFile(filepath.Join(source, name), []byte(text), 0o644))
	}
	run := func(program string, args ...string) {
		cmd := exec.Command(program, args...)
		cmd.Dir = source
		output, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s", output)
	}
	write("go.mod", "module hashtomin\n")
	write("mapper/main.go", "package main\nfunc main() {}\n")
	write("reducer/main.go", "package main\nfunc main() {}\n")
	if commit {
		run("git", "init")
		run("git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "--no-gpg-sign", "--allow-empty", "-m", "Start")
		run("go", "build", "-buildvcs=true", "-o", bin, "./...")
	} else {
		run("go", "build", "-buildvcs=false", "-o", bin, "./...")
	}
	return bin
}

func TestFind(t *testing.T) {
	bin := build(t, false)
	want := Pair{filepath.Join(bin, "mapper"), filepath.Join(bin, "reducer")}

	t.Run("in the given directory", func(t *testing.T) {
		pair, err := Find(bin, Here)
		require.NoError(t, err)
		assert.Equal(t, want, pair)
	})
	t.Run("on PATH", func(t *testing.T) {
		t.Setenv("PATH", bin)
		pair, err := Find("", Here)
		require.NoError(t, err)
		assert.Equal(t, want, pair)
	})
	t.Run("below a pair that does not fit", func(t *testing.T) {
		archive := t.TempDir()
		sub := filepath.Join(archive, Here.OS+"-"+Here.Arch)
		require.NoError(t, os.WriteFile(filepath.Join(archive, "mapper"), []byte("#!/bin/sh\n"), 0o755))
		_, err := Find(archive, Here)
		assert.ErrorContains(t, err, "is not hashtomin's mapper")
		require.NoError(t, os.Symlink(bin, sub))
		pair, err := Find(archive, Here)
		require.NoError(t, err)
		assert.Equal(t, filepath.Join(sub, "reducer"), pair.Reducer)
	})
	t.Run("for another platform", func(t *testing.T) {
		_, err := Find(bin, Platform{"linux", "s390x"})
		assert.ErrorContains(t, err, "is built for "+Here.String()+", but the tasks run on linux/s390x")
		assert.ErrorContains(t, err, "GOOS=linux GOARCH=s390x go build")
	})
	t.Run("with half a pair", func(t *testing.T) {
		dir := t.TempDir()
		require.NoError(t, os.Symlink(want.Mapper, filepath.Join(dir, "mapper")))
		_, err := Find(dir, Here)
		assert.ErrorContains(t, err, "does not hold both")
		require.NoError(t, os.Symlink(want.Mapper, filepath.Join(dir, "reducer")))
		_, err = Find(dir, Here)
		assert.ErrorContains(t, err, "is not hashtomin's reducer")
	})
}

func TestAnotherCommitIsRefused(t *testing.T) {
	_, err := Find(build(t, true), Here)
	assert.Regexp(t, `mapper is version [\d.]+\+\w{12}, but the driver is`, err)
}
