package codec

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zlib"
	"github.com/pierrec/lz4/v4"
)

// This file reads what Hadoop's own codecs write: .deflate, .snappy and .lz4.
// None of them starts with a signature that text could not have too.

// isDeflate recognises a zlib stream. At the lower levels of compression, that starts
// as a row might, with x and Ctrl-A or with x^, so the head must also decompress.
func isDeflate(head string) bool {
	if strings.HasPrefix(head, "x\x9c") || strings.HasPrefix(head, "x\xda") {
		return true
	}
	if !strings.HasPrefix(head, "x\x01") && !strings.HasPrefix(head, "x^") {
		return false
	}
	_, err := io.Copy(io.Discard, &deflateStreams{raw: bufio.NewReader(strings.NewReader(head))})
	return err == nil || len(head) == MagicBytes && errors.Is(err, io.ErrUnexpectedEOF)
}

// deflateStreams reads zlib streams that follow one another, as `hadoop fs -getmerge` leaves them.
type deflateStreams struct {
	raw     *bufio.Reader
	current io.Reader
}

func (d *deflateStreams) Read(p []byte) (n int, err error) {
	if d.current == nil {
		if _, err := d.raw.Peek(1); err != nil {
			return 0, err
		}
		d.current, err = zlib.NewReader(d.raw)
		if err != nil {
			return 0, err
		}
	}
	n, err = d.current.Read(p)
	if IsEnd(err) {
		d.current, err = nil, nil
	}
	return n, err
}

// Hadoop writes Snappy and LZ4 in blocks. A block is the length of its text, and
// then chunks, each after its own length as stored. Lengths are 32 bits, big-endian.
const (
	emptyBlock = "\x00\x00\x00\x00"
	// longestChunk bounds what a damaged length can make us allocate. Hadoop's default is 256 KiB.
	longestChunk = 16 << 20
)

// isHadoopBlocks looks for two small lengths. Text in UTF-16 has a tab or a later
// character in their second bytes, and text in UTF-32 has a zero after them.
func isHadoopBlocks(head string) bool {
	for strings.HasPrefix(head, emptyBlock) {
		head = head[len(emptyBlock):]
	}
	return len(head) > 8 && head[:2] < "\x00\t" && head[4:6] < "\x00\t" && head[8] != 0
}

// hadoopBlocks reads either codec. Nothing but trying tells them apart.
type hadoopBlocks struct {
	raw io.Reader
	// left is how much text the block has in the chunks to come.
	left           int
	stored, buffer []byte
	text           bytes.Reader
	decode         func(stored, text []byte) (int, error)
}

func (h *hadoopBlocks) Read(p []byte) (int, error) {
	for h.text.Len() == 0 {
		var err error
		if h.left == 0 {
			h.left, err = h.readLength()
		} else if err = h.readChunk(); IsEnd(err) {
			err = io.ErrUnexpectedEOF
		}
		if err != nil {
			return 0, err
		}
	}
	return h.text.Read(p)
}

func (h *hadoopBlocks) readLength() (int, error) {
	var length uint32
	err := binary.Read(h.raw, binary.BigEndian, &length)
	return int(length), err
}

var errChunkLength = errors.New("a chunk has an impossible length")

func (h *hadoopBlocks) readChunk() error {
	length, err := h.readLength()
	if err != nil {
		return err
	}
	if length == 0 || length > longestChunk {
		return errChunkLength
	}
	h.stored, h.buffer = resized(h.stored, length), resized(h.buffer, min(h.left, longestChunk))
	if _, err := io.ReadFull(h.raw, h.stored); err != nil {
		return err
	}
	if h.decode == nil {
		h.decode = decodeSnappy
		if _, err := decodeSnappy(h.stored, h.buffer); err != nil {
			h.decode = lz4.UncompressBlock
		}
	}
	n, err := h.decode(h.stored, h.buffer)
	if err != nil {
		return err
	}
	h.left -= n
	h.text.Reset(h.buffer[:n])
	return nil
}

func decodeSnappy(stored, text []byte) (int, error) {
	n, err := snappy.DecodedLen(stored)
	if err != nil || n > len(text) {
		return 0, errChunkLength
	}
	_, err = snappy.DecodeStrict(text, stored)
	return n, err
}

func resized(buffer []byte, n int) []byte { return slices.Grow(buffer[:0], n)[:n] }
