package why

import (
	"bufio"
	"bytes"
	"io"
	"os"

	"hashtomin/internal/spill/spool"
)

// lineFile is a scratch file that grows by lines.
type lineFile struct {
	file *os.File
	out  *bufio.Writer
	size int64
}

func newLineFile(scratch string) (*lineFile, error) {
	file, err := spool.NewFile(scratch)
	if err != nil {
		return nil, err
	}
	return &lineFile{file: file, out: bufio.NewWriterSize(file, 64<<10)}, nil
}

// add leaves any failure for flush to report.
func (f *lineFile) add(line []byte) {
	_, _ = f.out.Write(line)
	_ = f.out.WriteByte('\n')
	f.size += int64(len(line)) + 1
}

func (f *lineFile) flush() error { return f.out.Flush() }

func (f *lineFile) close() { _ = f.file.Close() } // Nothing in it is needed any more.

// span is a run of whole lines in a lineFile.
type span struct{ start, end int64 }

// cursor stands on one of a run of sorted lines. It can be opened again and again.
type cursor struct {
	// line is nil past the end, or after a failure.
	line   []byte
	offset int64
	err    error
	reader *bufio.Reader
}

// longestLine has room for two ids of 4 KiB, the most that an input may hold.
const longestLine = 16 << 10

func (c *cursor) openSpan(f *lineFile, s span) {
	c.open(io.NewSectionReader(f.file, s.start, s.end-s.start))
	c.offset = s.start
}

func (c *cursor) open(lines io.Reader) {
	if c.reader == nil {
		c.reader = bufio.NewReaderSize(nil, longestLine)
	}
	c.reader.Reset(lines)
	c.next()
}

func (c *cursor) next() {
	c.offset += int64(len(c.line)) + 1
	line, err := c.reader.ReadSlice('\n')
	if err == nil {
		c.line = line[:len(line)-1]
		return
	}
	c.line = nil
	if err != io.EOF { //nolint:errorlint // Only a bare EOF is the proper end.
		c.err = err
	}
}

// skipTo passes the lines before a key, and reports whether the next has it.
func (c *cursor) skipTo(key []byte) bool {
	for c.line != nil && bytes.Compare(c.line, key) < 0 {
		c.next()
	}
	return bytes.HasPrefix(c.line, key)
}
