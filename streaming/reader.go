package streaming

import (
	"bytes"
	"fmt"
	"io"
)

const (
	bufferSize = 64 << 10
	// firstBufferSize spares a short stream the cost of a full buffer.
	firstBufferSize = 4 << 10
)

// Record is a line without its end.
type Record []byte

// Cut returns the record's first field and the fields after it.
func (r Record) Cut() (field []byte, rest Record) {
	if tab := bytes.IndexByte(r, '\t'); tab >= 0 {
		return r[:tab], r[tab+1:]
	}
	return r, nil
}

// Cut2 returns the record's first two fields and the fields after them.
func (r Record) Cut2() (first, second []byte, rest Record) {
	first, rest = r.Cut()
	second, rest = rest.Cut()
	return first, second, rest
}

// RecordError is a failure at one record of a stream.
type RecordError struct {
	Record int64 // counted from 1
	Err    error
}

func (e *RecordError) Error() string { return fmt.Sprintf("record %d: %v", e.Record, e.Err) }
func (e *RecordError) Unwrap() error { return e.Err }

// Reader reads records of any length. A last line without LF is a record,
// unless a read error cut it short.
type Reader struct {
	source  io.Reader
	buffer  []byte
	filled  bool // by the last read
	unread  []byte
	record  Record
	records int64
	err     error

	mark   byte
	divert func(Record) error
}

// NewReader returns a Reader with its own buffer.
func NewReader(source io.Reader) *Reader {
	return &Reader{source: source, buffer: make([]byte, firstBufferSize)}
}

// Divert hands the records that start with mark to handle. Next neither
// returns nor counts them, so they can carry a task's notes among its data.
func (r *Reader) Divert(mark byte, handle func(Record) error) {
	r.mark, r.divert = mark, handle
}

// Next moves to the next record, and returns false at the end or on an error.
func (r *Reader) Next() bool {
	for {
		end := bytes.IndexByte(r.unread, '\n')
		if end < 0 {
			end = r.fill()
		}
		if end < 0 {
			return false
		}
		line := r.unread[:end]
		r.unread = r.unread[min(end+1, len(r.unread)):]
		if end > 0 && line[end-1] == '\t' {
			line = line[:end-1]
		}
		if r.divert == nil || len(line) == 0 || line[0] != r.mark {
			r.record = line
			r.records++
			return true
		}
		if err := r.divert(line); err != nil {
			r.stop(r.records+1, err)
		}
	}
}

// fill reads until a whole line is unread, and returns its length or -1.
func (r *Reader) fill() int {
	if r.filled && len(r.buffer) < bufferSize {
		r.buffer = make([]byte, bufferSize)
	}
	size := copy(r.buffer, r.unread)
	for r.err == nil {
		if size == len(r.buffer) {
			r.buffer = append(r.buffer, make([]byte, size)...)
		}
		n, err := r.source.Read(r.buffer[size:])
		r.unread, r.err = r.buffer[:size+n], err
		r.filled = size+n == len(r.buffer)
		if end := bytes.IndexByte(r.unread[size:], '\n'); end >= 0 {
			return size + end
		}
		size += n
	}
	r.unread = r.buffer[:size]
	if size > 0 && r.Err() == nil {
		return size
	}
	return -1
}

// Record returns the current record, valid until the next call of Next.
func (r *Reader) Record() Record { return r.record }

// Records returns how many records Next has returned.
func (r *Reader) Records() int64 { return r.records }

// Fail ends the stream with an error about the current record.
func (r *Reader) Fail(err error) { r.stop(r.records, err) }

func (r *Reader) stop(record int64, err error) {
	r.unread = nil
	if r.Err() == nil {
		r.err = &RecordError{Record: record, Err: err}
	}
}

// Err returns the error that ended the stream, or nil at its proper end.
func (r *Reader) Err() error {
	if r.err == io.EOF { //nolint:errorlint // Only a bare EOF is the proper end.
		return nil
	}
	return r.err
}
