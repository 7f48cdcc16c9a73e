// Package parse turns text into batches of edges. It guesses nothing: given a
// File, it reads any row of it alike, wherever a split begins.
package parse

import (
	"context"
	"errors"
	"fmt"
	"io"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/codec"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/storage"
)

// Open reads all files in order, parsing on up to the given number of threads.
func Open(ctx context.Context, files storage.FS, list []dialect.File, threads int) graph.Edges {
	from := &listSource{ctx: ctx, files: files, list: list}
	if threads <= 1 {
		return newSerial(from)
	}
	return newParallel(from, threads)
}

// OpenFile reads one whole file, as it is stored, on one thread.
func OpenFile(r io.Reader, file dialect.File) graph.Edges { return newSerial(newFileSource(r, file)) }

// OpenDecoded is OpenFile for text that is already decompressed and transcoded. Close calls release.
func OpenDecoded(text io.Reader, release func(), file dialect.File) graph.Edges {
	from := newFileSource(nil, file)
	from.text, from.release = text, release
	return newSerial(from)
}

// OpenTuned is OpenFile with chunks of a given size, and with or without the
// fast paths, so that tests and benchmarks can compare them.
func OpenTuned(r io.Reader, file dialect.File, chunkSize int, fast bool) graph.Edges {
	from := newFileSource(r, file)
	from.grammar.fast, from.cutter.size = fast && from.grammar.fast, chunkSize
	if !fast {
		from.grammar.used = nil
	}
	return newSerial(from)
}

// supply hands out parsed chunks in input order. Each is valid until the next is taken.
type supply interface {
	take() *chunk
	io.Closer
}

// reader turns chunks into batches and totals.
type reader struct {
	supply
	runningTotals
	err error
}

func (r *reader) Next() (*graph.Batch, error) {
	for r.err == nil {
		c := r.take()
		if r.err = r.enter(c); r.err == nil && len(c.batch.Ends) > 0 {
			return &c.batch, nil
		}
	}
	return nil, r.failure()
}

func (r *reader) failure() error {
	if !codec.IsEnd(r.err) && errors.Is(r.err, io.EOF) {
		// No caller may take a dropped connection for the end of the input.
		r.err = errors.New(r.err.Error())
	}
	return r.err
}

func (r *reader) Close() error {
	r.err = ErrClosed
	return r.supply.Close()
}

var ErrClosed = errors.New("input read after it was closed")

// serial parses on the caller's thread.
type serial struct {
	source
	parser parser
	chunk  chunk
}

func newSerial(from source) graph.Edges { return &reader{supply: &serial{source: from}} }

func (s *serial) take() *chunk {
	c := &s.chunk
	c.reset()
	if c.err = s.fill(c); c.err == nil {
		s.parser.parse(c)
	}
	return c
}

// listSource reads files one after another.
type listSource struct {
	ctx     context.Context
	files   storage.FS
	list    []dialect.File
	open    io.Closer
	current *fileSource
}

func (s *listSource) fill(c *chunk) error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	if s.current == nil || s.current.cutter.ended {
		if err := s.Close(); err != nil {
			return err
		}
		if len(s.list) == 0 {
			return io.EOF
		}
		raw, err := s.files.Open(s.list[0].Location)
		if err != nil {
			if codec.IsEnd(err) {
				err = fmt.Errorf("open %s: %w", s.list[0].Location, err)
			}
			return dialect.BlameAccess(err)
		}
		s.open, s.current, s.list = raw, newFileSource(raw, s.list[0]), s.list[1:]
	}
	return s.current.fill(c)
}

func (s *listSource) Close() error {
	if s.current == nil {
		return nil
	}
	defer func() { s.current = nil }()
	return errors.Join(s.current.Close(), s.open.Close())
}
