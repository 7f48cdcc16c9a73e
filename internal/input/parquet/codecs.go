package parquet

import (
	"encoding/binary"
	"errors"
	"slices"
	"strconv"

	"github.com/klauspost/compress/s2"
	"github.com/parquet-go/parquet-go/compress/brotli"
	"github.com/parquet-go/parquet-go/compress/gzip"
	"github.com/parquet-go/parquet-go/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"hashtomin/internal/input/dialect"
)

// A decompressor is given a buffer of the size that the page's header states.
type decompressor func(dst, src []byte) ([]byte, error)

var decompressors = map[format.CompressionCodec]decompressor{
	format.Snappy: decodeSnappy,
	format.Gzip:   new(gzip.Codec).Decode,
	format.Brotli: new(brotli.Codec).Decode,
	format.Zstd:   new(zstd.Codec).Decode,
	format.Lz4:    decodeHadoopLZ4,
	format.Lz4Raw: decodeLZ4,
}

func checkCodec(codec format.CompressionCodec) error {
	if codec == format.Uncompressed || decompressors[codec] != nil {
		return nil
	}
	name := "LZO"
	if codec != format.LZO {
		name = "codec number " + strconv.Itoa(int(codec))
	}
	return dialect.Badf("it is compressed with %s, which cannot be read: write the file with snappy, zstd, gzip, lz4 or brotli", name)
}

// decompress returns size bytes, in buffer if they fit.
func decompress(codec format.CompressionCodec, buffer, stored []byte, size int) ([]byte, error) {
	if size == 0 {
		return buffer[:0], nil
	}
	// With no room to spare, a streaming codec would grow the buffer only to find the end.
	plain, err := decompressors[codec](slices.Grow(buffer[:0], size+1)[:size], stored)
	if err == nil && len(plain) != size {
		err = errWrongSize
	}
	if err != nil {
		return buffer, damagedf("a page cannot be decompressed: %v", err)
	}
	return plain, nil
}

var errWrongSize = errors.New("it is not of the size that its header states")

func decodeSnappy(dst, src []byte) ([]byte, error) {
	if size, err := s2.DecodedLen(src); err != nil || size != len(dst) {
		return nil, errWrongSize
	}
	return s2.Decode(dst, src)
}

func decodeLZ4(dst, src []byte) ([]byte, error) {
	size, err := lz4.UncompressBlock(src, dst)
	return dst[:size], err
}

// decodeHadoopLZ4 reads Hadoop's framing: the length of some plain data, then
// the blocks that hold it, each behind its own length. Some writers gave the
// same codec number to one bare block.
func decodeHadoopLZ4(dst, src []byte) ([]byte, error) {
	const lengthBytes = 4
	filled, frameEnd := 0, 0
	for rest := src; len(rest) >= lengthBytes; {
		length := int(binary.BigEndian.Uint32(rest))
		rest = rest[lengthBytes:]
		if filled == frameEnd {
			frameEnd += length
			continue
		}
		if length > len(rest) || frameEnd > len(dst) {
			break
		}
		block, err := decodeLZ4(dst[filled:frameEnd], rest[:length])
		if err != nil {
			break
		}
		filled, rest = filled+len(block), rest[length:]
	}
	if filled == len(dst) {
		return dst, nil
	}
	return decodeLZ4(dst, src)
}
