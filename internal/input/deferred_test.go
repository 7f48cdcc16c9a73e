package input

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/storage"
)

// objectStore is like `hadoop fs`: it cannot seek, and a call costs the same for one file as for many.
type objectStore struct {
	memory
	calls atomic.Int64
}

func (o *objectStore) Open(location string) (io.ReadCloser, error) {
	o.calls.Add(1)
	return o.memory.Open(location)
}

func (o *objectStore) ListEach([]string) ([][]storage.Entry, error) { return nil, io.ErrNoProgress }

func (o *objectStore) OpenEach(list []storage.Entry) storage.Sequence {
	o.calls.Add(min(1, int64(len(list))))
	return storage.OpenEach(o.memory, list)
}

// place puts files under a root, and lists them.
func place(root string, files map[string]string) (*objectStore, []storage.Entry) {
	store := &objectStore{memory: memory{files: map[string]string{}}}
	var entries []storage.Entry
	for _, name := range slices.Sorted(maps.Keys(files)) {
		store.files[root+name] = files[name]
		entries = append(entries, storage.Entry{Location: root + name, Size: int64(len(files[name]))})
	}
	return store, entries
}

// detectForTask returns the files as a task gets them, through JSON.
func detectForTask(t *testing.T, files storage.FS, entries []storage.Entry, opts Options) (list []File) {
	found, err := Detect(files, entries, opts)
	require.NoError(t, err)
	encoded, err := json.Marshal(found)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(encoded, &list))
	return list
}

func gzipText(t *testing.T, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

func TestAFileReadsAlikeWhoeverDetectsIt(t *testing.T) {
	files := map[string]string{"z/empty": "", "z/semicolons.csv": "to;from\nk;l\n", "z/packed": gzipText(t, "7 8\n"), "z/wide": "\xff\xfem\x00,\x00n\x00"}
	for _, table := range []string{"a", "b"} {
		// Alone, a later part would be read from its first two columns.
		files[table+"/part-00"] = "note,source,target\nx,ann,bob\n"
		for part := 1; part < 12; part++ {
			files[fmt.Sprintf("%s/part-%02d", table, part)] = fmt.Sprintf("x,%s%d,cy\n", table, part)
		}
	}
	disk, entries := place("/", files)
	want := drain(t, Open(t.Context(), disk, detectForTask(t, disk, entries, Options{}), 1))
	require.NoError(t, want.err)
	require.Subset(t, want.edges, []string{"a11~cy", "b11~cy", "7~8", "m~n"})

	for _, opts := range []Options{{}, {DeferAll: true}} {
		store, entries := place("s3a://bucket/", files)
		list := detectForTask(t, store, entries, opts)
		require.NotNil(t, list[len(list)-1].Deferred)
		for _, threads := range []int{1, 3} {
			assert.Equal(t, want, drain(t, Open(t.Context(), store, list, threads)))
		}
	}
}

func TestManyFilesCostNoMoreCallsThanAFew(t *testing.T) {
	for _, name := range []string{"part-%05d", "edges%d.tsv", "day%d/part-00000"} {
		files := map[string]string{}
		for i := range 300 {
			files[fmt.Sprintf(name, i)] = fmt.Sprintf("%d\t%d\n", i, i+1)
		}
		store, entries := place("s3a://bucket/", files)
		list := detectForTask(t, store, entries, Options{})
		assert.EqualValues(t, 1, store.calls.Swap(0), name)
		assert.Len(t, drain(t, Open(t.Context(), store, list, 1)).edges, len(files))
		assert.EqualValues(t, 1, store.calls.Load(), name)
	}
}

func TestPartsOfMegabytesAreSampledInOneCall(t *testing.T) {
	files := map[string]string{}
	for i := range 4 {
		files[fmt.Sprint("part-", i)] = strings.Repeat("1000\t2000\n", 120_000)
	}
	store, entries := place("s3a://bucket/", files)
	detectForTask(t, store, entries, Options{})
	assert.EqualValues(t, 1, store.calls.Load())

	loaded, err := storage.Preload(store, entries)
	require.NoError(t, err)
	whole, err := storage.ReadFile(loaded, entries[0].Location)
	require.NoError(t, err)
	assert.True(t, string(whole) == files["part-0"], "a sample may grow past what was kept")
}

func TestAFileThatWasNotSampledIsStillChecked(t *testing.T) {
	for text, want := range map[string]string{"PK\x03\x04": "zip archive", "1 2\n3 4\n5 6\n7 8 9 0\n": "line 4"} {
		store, entries := place("s3a://bucket/", map[string]string{"a": "1 2\n", "b": text})
		got := drain(t, Open(t.Context(), store, detectForTask(t, store, entries, Options{DeferAll: true}), 1))
		assert.ErrorIs(t, got.err, ErrBad)
		assert.ErrorContains(t, got.err, "s3a://bucket/b")
		assert.ErrorContains(t, got.err, want)
	}
}

func TestAFileThatCannotBeSplitFallsToItsFirstRange(t *testing.T) {
	text := gzipText(t, strings.Repeat("1 2\n", 100000))
	store, entries := place("s3a://bucket/", map[string]string{"unmarked": text})
	file := detectForTask(t, store, entries, Options{DeferAll: true})[0]
	for part, rows := range map[Range]int64{{Start: 0, End: 10}: 100000, {Start: 10, End: file.Size}: 0} {
		file.Range = part
		got := drain(t, Open(t.Context(), store, []File{file}, 1))
		require.NoError(t, got.err)
		assert.Equal(t, rows, got.Rows)
	}
}
