package spool

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/streaming"
)

// fill adds so many records of about so many bytes, and returns them.
func fill(s *Spool, records, length int) (added []string) {
	padding := strings.Repeat("x", length)
	for n := range records {
		s.Add([]byte(strconv.Itoa(n)), []byte(padding))
		added = append(added, strconv.Itoa(n)+"\t"+padding)
	}
	return added
}

func TestASpoolGivesBackWhatWasAddedSinceItWasLastDrained(t *testing.T) {
	s := Spool{Dir: t.TempDir()}
	defer s.Close()
	for _, c := range []struct {
		name            string
		records, length int
		spills          bool
	}{
		{"nothing", 0, 0, false},
		{"a little", 10, 10, false},
		{"several buffers and a rest", 3500, 1000, true},
		{"less than the file already holds", 1500, 999, true},
		{"a little after a spill", 3, 5, false},
		{"records longer than the buffer", 2, inMemory + 1, true},
	} {
		want := fill(&s, c.records, c.length)
		assert.Equal(t, c.spills, s.written > 0, c.name)
		assert.Less(t, len(s.buffer), inMemory, c.name)

		var got []string
		require.NoError(t, s.Drain(func(record streaming.Record) { got = append(got, string(record)) }), c.name)
		require.Equal(t, len(want), len(got), c.name)
		require.True(t, assert.ObjectsAreEqual(want, got), "%s: the records differ", c.name)
	}
}

func TestASpoolLeavesNoFileEvenWhileItIsOpen(t *testing.T) {
	s := Spool{Dir: t.TempDir()}
	defer s.Close()
	fill(&s, 2, inMemory)
	require.NotNil(t, s.file)
	entries, err := os.ReadDir(s.Dir)
	require.NoError(t, err)
	assert.Empty(t, entries)
}

func TestDrainFailsRatherThanLoseRecords(t *testing.T) {
	ignore := func(streaming.Record) {}

	noDirectory := Spool{Dir: filepath.Join(t.TempDir(), "missing")}
	fill(&noDirectory, 2, inMemory)
	assert.ErrorIs(t, noDirectory.Drain(ignore), os.ErrNotExist)

	unreadable := Spool{Dir: t.TempDir()}
	fill(&unreadable, 1, inMemory)
	unreadable.Close()
	assert.ErrorIs(t, unreadable.Drain(ignore), os.ErrClosed)

	cut := Spool{Dir: t.TempDir()}
	defer cut.Close()
	fill(&cut, 3, inMemory)
	require.NoError(t, cut.file.Truncate(inMemory+100))
	assert.ErrorContains(t, cut.Drain(ignore), "cut short")
}
