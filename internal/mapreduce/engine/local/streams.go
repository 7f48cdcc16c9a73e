package local

import (
	"bytes"
	"context"
	"errors"
	"io"

	"hashtomin/internal/spill/extsort"
	"hashtomin/internal/storage"
	"hashtomin/streaming"
)

// shuffle deals a mapper's records to the partitions of its sorter.
type shuffle struct {
	ctx      context.Context
	sorter   *extsort.Sorter
	reducers int
	partial  []byte
}

func (s *shuffle) Write(text []byte) (int, error) {
	for line := range bytes.Lines(text) {
		if line[len(line)-1] != '\n' {
			s.partial = append(s.partial, line...)
			break
		}
		if len(s.partial) > 0 {
			line, s.partial = append(s.partial, line...), s.partial[:0]
		}
		record, partition := streaming.Record(line[:len(line)-1]), 0
		if s.reducers > 1 {
			key, _ := record.Cut()
			partition = streaming.Partition(key, s.reducers)
		}
		s.sorter.Add(partition, record)
	}
	return len(text), errors.Join(s.sorter.Err(), s.ctx.Err())
}

// split deals parts to at most n mappers, so that each has about as many bytes.
func split(parts []storage.Entry, n int) [][]storage.Entry {
	splits := make([][]storage.Entry, max(1, min(n, len(parts))))
	sizes := make([]int64, len(splits))
	for _, part := range parts {
		lightest := 0
		for i, size := range sizes {
			if size < sizes[lightest] {
				lightest = i
			}
		}
		splits[lightest] = append(splits[lightest], part)
		sizes[lightest] += part.Size
	}
	return splits
}

func totalSize(parts []storage.Entry) (size int64) {
	for _, part := range parts {
		size += part.Size
	}
	return size
}

// partsReader reads parts one after another, with one open at a time.
type partsReader struct {
	files storage.FS
	parts []storage.Entry
	open  io.ReadCloser
}

func (r *partsReader) Read(p []byte) (n int, err error) {
	if r.open == nil {
		if len(r.parts) == 0 {
			return 0, io.EOF
		}
		open, err := r.files.Open(r.parts[0].Location)
		if err != nil {
			return 0, err
		}
		r.open, r.parts = open, r.parts[1:]
	}
	if n, err = r.open.Read(p); err == io.EOF { //nolint:errorlint // Only a bare EOF is the proper end.
		err = r.Close()
	}
	return n, err
}

func (r *partsReader) Close() error {
	open := r.open
	if r.open = nil; open == nil {
		return nil
	}
	return open.Close()
}
