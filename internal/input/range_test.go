package input

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/storage"
)

func TestRangesGiveEachRowOnceWhereverTheyAreCut(t *testing.T) {
	for _, ending := range []string{"\n", "\r\n", "\r"} {
		text := strings.ReplaceAll("\uFEFFsource,target\na,b\n\nccc,dddd\n\uFEFFe,f\ng,h", "\n", ending)
		file, err := detected(t, text, Options{})
		require.NoError(t, err)
		require.True(t, file.CanSplit())
		for length := 1; length <= len(text); length++ {
			got := readInRanges(t, text, file, length)
			require.NoError(t, got.err)
			require.Equal(t, []string{"a~b", "ccc~dddd", "\uFEFFe~f", "g~h"}, got.edges, "%q in ranges of %d", ending, length)
		}
	}
}

func TestRangesOfManyChunks(t *testing.T) {
	var text strings.Builder
	var want []string
	for i := range 40000 {
		fmt.Fprintf(&text, "%d\tx%d\r\n", i, i)
		want = append(want, fmt.Sprintf("%d~x%d", i, i))
	}
	file, err := detected(t, text.String(), Options{})
	require.NoError(t, err)
	assert.Equal(t, want, readInRanges(t, text.String(), file, 200001).edges)
}

func TestRangesNameTheByteAndNeverGuess(t *testing.T) {
	const start = "source,target,note\na,b,x\n"
	file, err := detected(t, start, Options{})
	require.NoError(t, err)
	for rest, want := range map[string]string{
		"c,d,\"open\n":         "in, byte 25: a quote is not closed on its line",
		"c,d,\"two\nlines\"\n": "--quotes multiline",
		"c,d,x\r\ne,f,g,h\n":   "in, byte 32: the row has 4 fields",
	} {
		file.Size, file.SkipBadRows = int64(len(start+rest)), strings.Contains(want, "quote")
		for _, length := range []int{3, 100} {
			assert.ErrorContains(t, readInRanges(t, start+rest, file, length).err, want)
		}
	}
	file, err = detected(t, start, Options{Quotes: "multiline"})
	require.NoError(t, err)
	assert.False(t, file.CanSplit())
}

func TestAFileThatChangedSizeFailsItsRanges(t *testing.T) {
	file, err := detected(t, "1 2\n3 4\n", Options{})
	require.NoError(t, err)
	for _, now := range []string{"1 2\n3", "1 2\n3 45\n", "1"} {
		files, _ := oneFile(now)
		file.Range = Range{Start: 4, End: 8}
		assert.ErrorIs(t, drain(t, Open(t.Context(), files, []File{file}, 1)).err, storage.ErrChanged, now)
	}
}
