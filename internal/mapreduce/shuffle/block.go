// Package shuffle carries a job's records from mappers to reducers in blocks.
//
// Hadoop spends microseconds on each line that it shuffles, and little on each
// byte. So a mapper's [Packer] gathers the records of each reducer into a few
// long lines, and the reducer takes them apart with [Unpack] and puts them in
// order itself with [Sort]. A step sees the same records either way.
//
// A block is one line of three fields:
//
//	key  records  checksum
//
// The key is the one that Hadoop's key-field partitioner sends to the block's
// reducer. The records are compressed with S2 and then escaped, so that they
// hold no line end. The checksum is the CRC-32C of the two fields before it, in
// eight hex digits. A block depends on no other, so it does not matter in which
// order blocks arrive or which attempt at a task wrote them. A block that is
// lost or doubled shows in the job's count of records sent and received.
package shuffle

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/klauspost/compress/s2"
)

// ErrDamaged means that a block did not arrive as it was sent.
var ErrDamaged = errors.New("a block of the shuffle is damaged")

const (
	// keyMark starts the key of every block.
	keyMark        = '='
	checksumLength = len("\t01234567")

	// As in yEnc, every byte is shifted, so that the small numbers that are
	// frequent in compressed data need no escape.
	shift, escape, escapeShift = 42, '=', 64
)

var (
	castagnoli  = crc32.MakeTable(crc32.Castagnoli)
	needsEscape = [256]bool{0: true, '\n': true, '\r': true, escape: true}
)

// codec turns records into blocks and back, and keeps its buffer between calls.
type codec struct{ compressed []byte }

// appendBlock appends a block with its line end.
func (c *codec) appendBlock(line, key, records []byte) []byte {
	start := len(line)
	c.compressed = s2.Encode(c.compressed[:cap(c.compressed)], records)
	line = append(append(line, key...), '\t')
	line = appendEscaped(line, c.compressed)
	line = appendChecksum(line, line[start:])
	return append(line, '\n')
}

// decode returns the records of a block, in buffer if they fit.
func (c *codec) decode(buffer, key, block []byte) ([]byte, error) {
	end := len(block) - checksumLength
	if end <= len(key) || !bytes.Equal(block[end:], appendChecksum(nil, block[:end])) {
		return nil, fmt.Errorf("%w: its checksum does not match", ErrDamaged)
	}
	if !bytes.HasPrefix(block, key) {
		return nil, fmt.Errorf("%w: it was meant for another reducer", ErrDamaged)
	}
	c.compressed = appendUnescaped(c.compressed[:0], block[len(key)+1:end])
	records, err := s2.Decode(buffer[:cap(buffer)], c.compressed)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	return records, nil
}

func appendChecksum(dst, text []byte) []byte {
	return fmt.Appendf(dst, "\t%08x", crc32.Checksum(text, castagnoli))
}

func appendEscaped(dst, data []byte) []byte {
	end := len(dst)
	dst = slices.Grow(dst, 2*len(data))[:end+2*len(data)]
	for _, b := range data {
		b += shift
		if needsEscape[b] {
			dst[end] = escape
			end++
			b += escapeShift
		}
		dst[end] = b
		end++
	}
	return dst[:end]
}

func appendUnescaped(dst, text []byte) []byte {
	end := len(dst)
	dst = slices.Grow(dst, len(text))[:end+len(text)]
	for i := 0; i < len(text); i++ {
		b := text[i]
		if b == escape && i+1 < len(text) {
			i++
			b = text[i] - escapeShift
		}
		dst[end] = b - shift
		end++
	}
	return dst[:end]
}
