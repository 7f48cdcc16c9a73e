package shuffle

import (
	"bytes"
	"cmp"
	"io"

	"hashtomin/streaming"
)

// noteMark starts a line that a task writes beside its records: its counters.
const noteMark = '!'

// Unpack returns the records in a reducer's blocks, in no order. A line that
// starts with '!' is passed on as it is; any other must be a sound block.
func Unpack(blocks io.Reader, partition, reducers int) io.Reader {
	return &unpacker{lines: streaming.NewReader(blocks), key: AppendKeyFor(nil, keyMark, partition, reducers)}
}

type unpacker struct {
	lines *streaming.Reader
	key   []byte

	unread []byte
	err    error
}

func (u *unpacker) Read(p []byte) (int, error) {
	for len(u.unread) == 0 && u.err == nil {
		u.unread, u.err = u.nextBlock()
	}
	n := copy(p, u.unread)
	u.unread = u.unread[n:]
	return n, u.err
}

func (u *unpacker) nextBlock() ([]byte, error) {
	if !u.lines.Next() {
		return nil, cmp.Or(u.lines.Err(), io.EOF)
	}
	line := u.lines.Record()
	if len(line) > 0 && line[0] == noteMark {
		return append(bytes.Clone(line), '\n'), nil
	}
	return openBlock(line, u.key)
}
