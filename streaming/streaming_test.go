package streaming

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func readAll(source io.Reader) (records []string, err error) {
	r := NewReader(source)
	for r.Next() {
		records = append(records, string(r.Record()))
	}
	return records, r.Err()
}

func FuzzReaderAgreesWithSplit(f *testing.F) {
	for _, seed := range []string{"", "\n", "a", "a\tb\t\n\t\t\n\nlast", "a\r\n\x00", strings.Repeat("x", 3*bufferSize) + "\ny"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var want []string
		for line := range strings.Lines(text) {
			want = append(want, strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\t"))
		}
		for _, source := range []io.Reader{strings.NewReader(text), iotest.DataErrReader(iotest.OneByteReader(strings.NewReader(text)))} {
			got, err := readAll(source)
			require.NoError(t, err)
			require.Equal(t, want, got)
		}
	})
}

func TestReaderDropsALineThatAnErrorCut(t *testing.T) {
	records, err := readAll(io.MultiReader(strings.NewReader("whole\ncu"), iotest.ErrReader(io.ErrUnexpectedEOF)))
	assert.Equal(t, []string{"whole"}, records)
	assert.ErrorIs(t, err, io.ErrUnexpectedEOF)
}

func TestDivertedRecordsAreNotCounted(t *testing.T) {
	r, notes := NewReader(strings.NewReader("!one\na\n!two\nb\n")), ""
	r.Divert('!', func(note Record) error {
		notes += string(note)
		if len(notes) > 4 {
			return errors.New("enough")
		}
		return nil
	})
	for r.Next() {
	}
	assert.Equal(t, "!one!two", notes)
	assert.EqualValues(t, 1, r.Records())
	assert.EqualError(t, r.Err(), "record 2: enough")
}

func TestGroups(t *testing.T) {
	r, walk := NewReader(strings.NewReader("a\na\t1\na\t1\na\t2\tx\nab\t1\nab\t2\nb\t1\n")), ""
	for groups := NewGroups(r); groups.Next(); {
		walk += " " + string(groups.Key()) + ":"
		for string(groups.Key()) != "ab" && groups.NextDistinct() {
			walk += "[" + string(groups.Value()) + "]"
		}
	}
	require.NoError(t, r.Err())
	assert.Equal(t, " a:[][1][2\tx] ab: b:[1]", walk)
}

func TestGroupsRefuseUnsortedInput(t *testing.T) {
	for _, text := range []string{"b\t1\na\t1\n", "a\t2\na\t1\n"} {
		r := NewReader(strings.NewReader(text))
		for groups := NewGroups(r); groups.Next(); {
		}
		assert.ErrorIs(t, r.Err(), ErrUnsorted)
	}
}

func TestWriterKeepsItsFirstError(t *testing.T) {
	reader, pipe := io.Pipe()
	reader.Close()
	w := NewWriter(pipe)
	w.Write([]byte("a"), []byte("b"))
	w.WriteText([]byte("c\nd\n"))
	assert.ErrorIs(t, w.Flush(), io.ErrClosedPipe)
	assert.Equal(t, []int64{3, 8}, []int64{w.Records(), w.Bytes()})
}

func TestNoAllocationForEachRecord(t *testing.T) {
	r := NewReader(strings.NewReader(strings.Repeat("key\tvalue\n", 100_000)))
	groups, w := NewGroups(r), NewWriter(io.Discard)
	require.True(t, groups.Next())
	assert.Zero(t, testing.AllocsPerRun(4, func() {
		for range 10_000 {
			groups.NextValue()
			w.Write(groups.Key(), groups.Value())
		}
	}))
}

func TestPartitionIsJavasHash(t *testing.T) {
	assert.Equal(t, 99162322, Partition([]byte("hello"), 1<<30))
	assert.Equal(t, (31*-61-87)&0x7fffffff%1000, Partition([]byte("é"), 1000), "bytes are signed")
}
