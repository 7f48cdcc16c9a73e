package parse

import (
	"bufio"
	"bytes"
	"io"

	"hashtomin/internal/input/codec"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/input/scan"
	"hashtomin/internal/storage"
)

// rangeSource reads the lines that begin within a file's Range.
//
// A line begins after every carriage return and every line feed. Where a range
// is cut between the two, the next range starts with a blank line, which is no row.
type rangeSource struct {
	grammar *grammar
	raw     *bufio.Reader
	cutter  cutter
	// offset is the place in the file of the next byte that raw or the cutter will give.
	offset         int64
	started, ended bool
}

// firstRowOffset is where the rows of a file begin.
func firstRowOffset(file *dialect.File) int64 {
	if file.Preamble.Bytes == 0 && file.Preamble.Mark {
		return int64(len(dialect.ByteOrderMark))
	}
	return file.Preamble.Bytes
}

// rangeOffset is where to open a file. The byte before a range tells whether a line begins with it.
func rangeOffset(file *dialect.File) int64 { return max(file.Range.Start-1, firstRowOffset(file)) }

// newRangeSource takes a file that was opened at its rangeOffset.
func newRangeSource(raw io.Reader, file dialect.File) *rangeSource {
	s := &rangeSource{grammar: newGrammar(file), offset: rangeOffset(&file)}
	s.raw = bufio.NewReader(&sizedReader{Reader: raw, left: file.Size - s.offset})
	s.cutter = cutter{r: s.raw, size: ChunkBytes, limit: dialect.MaxRowBytes + len("\r\n")}
	return s
}

func (s *rangeSource) fill(c *chunk) (err error) {
	if s.ended {
		return io.EOF
	}
	c.grammar, c.first = s.grammar, !s.started
	if !s.started && s.offset < s.grammar.Range.Start {
		if err := s.skipLine(); err != nil {
			return err
		}
	}
	s.started, c.offset = true, s.offset
	left := s.grammar.Range.End - s.offset
	s.ended = left <= 0
	if s.ended {
		return nil
	}
	c.text, err = s.cutter.cut(c.text)
	if err != nil {
		return err
	}
	s.offset += int64(len(c.text))
	if int64(len(c.text)) >= left {
		c.text = c.text[:int(left)+bytes.IndexAny(c.text[left-1:], "\r\n")]
	}
	s.ended = s.cutter.ended
	return nil
}

// skipLine passes the rest of a line that belongs to an earlier range.
func (s *rangeSource) skipLine() error {
	for s.offset < s.grammar.Range.End {
		c, err := s.raw.ReadByte()
		if err != nil {
			return err
		}
		s.offset++
		if scan.IsLineEnd(c) {
			break
		}
	}
	return nil
}

func (s *rangeSource) done() bool   { return s.ended }
func (s *rangeSource) Close() error { return nil }

// lineOffset returns the place in its file of a line of a chunk that came from a range.
func (c *chunk) lineOffset(line int) int64 {
	start := 0
	for ; line > 0; line-- {
		end := bytes.IndexAny(c.text[start:], "\r\n")
		if end < 0 {
			break
		}
		start = scan.AfterLineEnd(c.text, start+end)
	}
	return c.offset + int64(start)
}

// sizedReader fails if a file does not end where it did when its ranges were cut.
type sizedReader struct {
	io.Reader
	left int64
}

func (r *sizedReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.left -= int64(n)
	if r.left < 0 || r.left > 0 && codec.IsEnd(err) {
		return 0, storage.ErrChanged
	}
	return n, err
}
