package release

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/streaming"
)

// The exported API of streaming. This file does not compile if any of it changes.
var (
	_ func([]byte, int) int                     = streaming.Partition
	_ func(io.Reader) *streaming.Reader         = streaming.NewReader
	_ func(*streaming.Reader) *streaming.Groups = streaming.NewGroups
	_ func(io.Writer) *streaming.Writer         = streaming.NewWriter
	_ func(io.Writer) streaming.Reporter        = streaming.NewReporter

	_ []byte = streaming.Record(nil)
	_ error  = streaming.ErrUnsorted
	_ error  = &streaming.RecordError{Record: int64(1), Err: io.EOF}

	_ interface{ Unwrap() error } = (*streaming.RecordError)(nil)
	_ interface {
		Cut() ([]byte, streaming.Record)
		Cut2() ([]byte, []byte, streaming.Record)
	} = streaming.Record(nil)
	_ interface {
		Divert(byte, func(streaming.Record) error)
		Err() error
		Fail(error)
		Next() bool
		Record() streaming.Record
		Records() int64
	} = (*streaming.Reader)(nil)
	_ interface {
		Key() []byte
		Next() bool
		NextDistinct() bool
		NextValue() bool
		Value() streaming.Record
	} = (*streaming.Groups)(nil)
	_ interface {
		Bytes() int64
		Err() error
		Flush() error
		Records() int64
		Write(...[]byte)
		WriteText([]byte)
	} = (*streaming.Writer)(nil)
	_ interface {
		Count(string, string, int64) error
		Status(string) error
	} = streaming.Reporter{}
)

func TestAProgramOnStreamingWorks(t *testing.T) {
	var stdout, stderr strings.Builder
	in, out := streaming.NewReader(strings.NewReader("a\t1\na\t1\na\t2\tx\nb\nA\t3")), streaming.NewWriter(&stdout)
	for groups := streaming.NewGroups(in); groups.Next(); {
		for groups.NextDistinct() {
			first, _ := groups.Value().Cut()
			out.Write(first, groups.Key())
		}
	}
	require.NoError(t, out.Flush())
	require.NoError(t, streaming.NewReporter(&stderr).Count("group", "records", out.Records()))

	assert.Equal(t, "1\ta\n2\ta\n\tb\n", stdout.String())
	assert.Equal(t, "reporter:counter:group,records,3\n", stderr.String())
	assert.ErrorIs(t, in.Err(), streaming.ErrUnsorted)
	// Java's hash of "ab" is 31×97 + 98.
	assert.Equal(t, 3105%1000, streaming.Partition([]byte("ab"), 1000))
}
