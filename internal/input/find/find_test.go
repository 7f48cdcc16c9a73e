package find

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/input/dialect"
	"hashtomin/internal/storage"
)

const bucket = "s3a://bucket"

// store shows a local directory as `hadoop fs` would: it refuses patterns, and lists many directories in one call.
type store struct {
	storage.FS
	storage.Batcher
	dir   string
	calls int
}

func newStore(t *testing.T, names ...string) *store {
	s := &store{dir: t.TempDir()}
	for _, name := range names {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(s.dir, name)), 0o700))
		require.NoError(t, os.WriteFile(filepath.Join(s.dir, name), nil, 0o600))
	}
	return s
}

func (s *store) Stat(location string) (storage.Entry, error) {
	if strings.ContainsAny(location, "*?[") {
		return storage.Entry{}, fs.ErrInvalid
	}
	s.calls++
	entry, err := storage.Local{}.Stat(s.dir + strings.TrimPrefix(location, bucket))
	entry.Location = location
	return entry, err
}

func (s *store) ListEach(dirs []string) (listings [][]storage.Entry, err error) {
	s.calls++
	for _, dir := range dirs {
		entries, err := storage.Local{}.List(s.dir + strings.TrimPrefix(dir, bucket))
		if err != nil {
			return nil, err
		}
		for i := range entries {
			entries[i].Location = bucket + strings.TrimPrefix(entries[i].Location, s.dir)
		}
		listings = append(listings, entries)
	}
	return listings, nil
}

func TestGlobsOnAnObjectStore(t *testing.T) {
	s := newStore(t, "a1.csv", "a[1].csv", "day=1/x.csv", "day=1/_SUCCESS", "day=2/x.csv", "day=2/y.tsv", "day=3", "_day=4/x.csv")
	for pattern, want := range map[string]string{
		"a?.csv":       "a1.csv",
		"a[1].csv":     "a[1].csv",
		"a[0-9].csv":   "a1.csv",
		"*day=*":       "day=1/x.csv day=2/x.csv day=2/y.tsv day=3",
		"*/x.csv":      "day=1/x.csv day=2/x.csv",
		"day=[!1]/*sv": "day=2/x.csv day=2/y.tsv",
	} {
		found, err := Files(s, bucket+"/"+pattern)
		require.NoError(t, err, pattern)
		var names []string
		for _, file := range found {
			names = append(names, strings.TrimPrefix(file.Location, bucket+"/"))
		}
		assert.Equal(t, want, strings.Join(names, " "), pattern)
	}
	for _, pattern := range []string{"*.gz", "absent/*", "a1.csv/*"} {
		_, err := Files(s, bucket+"/"+pattern)
		assert.ErrorIs(t, err, dialect.ErrBad, pattern)
	}
}

func TestCallsGrowOnlyWithTheDepthOfTheTree(t *testing.T) {
	var names, files, dirs []string
	for i := range 60 {
		names = append(names, fmt.Sprintf("in/day=%d/city=%d/part-0", i/3, i%3))
		files, dirs = append(files, bucket+"/"+names[i]), append(dirs, storage.Dir(bucket+"/"+names[i]))
	}
	s := newStore(t, names...)
	for _, arguments := range [][]string{{bucket + "/in"}, {bucket + "/in/*/city=?/part-*"}, files, dirs} {
		s.calls = 0
		found, err := Each(s, arguments)
		require.NoError(t, err)
		assert.Equal(t, len(names), len(found)*len(found[0]), arguments[0])
		assert.LessOrEqual(t, s.calls, 6, arguments[0])
	}
}
