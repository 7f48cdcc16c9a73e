package parquet

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/format"
)

// page is one page of a column, on its way from the file to the threads that read its rows.
type page struct {
	// These are set as the page is read.
	column     *column
	codec      format.CompressionCodec
	header     format.PageHeader
	stored     []byte
	dictionary *page
	// count includes the nulls.
	count int
	// endsChunk says that this is the last page of its row group.
	endsChunk bool

	// These are set once decoded is done.
	decoded sync.WaitGroup
	err     error
	// repetitions is empty unless the column is a list, and definitions if no value is null.
	repetitions, definitions []byte
	values

	plain []byte
	users atomic.Int32
}

// sparePages keeps the buffers, which would cost more to clear than to fill.
var sparePages = sync.Pool{New: func() any { return new(page) }}

func newPage() *page {
	p := sparePages.Get().(*page)
	p.header, p.endsChunk, p.err = format.PageHeader{}, false, nil
	return p.hold()
}

// hold keeps the page from being used for another until release is called.
func (p *page) hold() *page {
	p.users.Add(1)
	return p
}

// release must not come before the page is decoded.
func (p *page) release() {
	if p != nil && p.users.Add(-1) == 0 {
		p.dictionary = nil // Other pages may share it, so it is left to the garbage collector.
		sparePages.Put(p)
	}
}

// weight is about the memory that the page takes once it is decoded. The last of a chunk answers for the dictionary.
func (p *page) weight() int {
	const bytesPerValue = 8
	weight := len(p.stored) + int(p.header.UncompressedPageSize) + bytesPerValue*p.count
	if p.endsChunk && p.dictionary != nil {
		weight += p.dictionary.weight()
	}
	return weight
}

func (p *page) isNull(level int) bool {
	return len(p.definitions) > 0 && int(p.definitions[level]) < p.column.maxDefinition
}

// valuesIn counts the values that are not null among some levels.
func (p *page) valuesIn(from, to int) int {
	if len(p.definitions) == 0 {
		return to - from
	}
	return bytes.Count(p.definitions[from:to], []byte{byte(p.column.maxDefinition)})
}

func (p *page) decode() (err error) {
	defer blamePanic(&err)
	// A checksum is optional, and the library gives a missing one as 0.
	if p.header.CRC != 0 && crc32.ChecksumIEEE(p.stored) != uint32(p.header.CRC) {
		return damagedf("a page fails its checksum")
	}
	p.repetitions, p.definitions = p.repetitions[:0], p.definitions[:0]
	switch p.header.Type {
	case format.DataPage:
		return p.decodeVersion1(&p.header.DataPageHeader.V)
	case format.DataPageV2:
		return p.decodeVersion2(&p.header.DataPageHeaderV2.V)
	}
	body, err := p.decompress(0)
	if err != nil {
		return err
	}
	return p.decodeValues(format.Plain, body)
}

// decodeVersion1 reads a page whose levels are compressed with its values, each kind behind its length.
func (p *page) decodeVersion1(header *format.DataPageHeader) error {
	body, err := p.decompress(0)
	if err != nil {
		return err
	}
	var levels [2][]byte
	encodings := [2]format.Encoding{header.RepetitionLevelEncoding, header.DefinitionLevelEncoding}
	for i, greatest := range [2]int{p.column.maxRepetition, p.column.maxDefinition} {
		if greatest == 0 {
			continue
		}
		if encodings[i] != format.RLE {
			return unknownEncoding(encodings[i])
		}
		end := 4 + int(binary.LittleEndian.Uint32(body))
		levels[i], body = body[4:end], body[end:]
	}
	if err := p.decodeLevels(levels[0], levels[1]); err != nil {
		return err
	}
	return p.decodeValues(header.Encoding, body)
}

// decodeVersion2 reads a page whose levels stand uncompressed in front.
func (p *page) decodeVersion2(header *format.DataPageHeaderV2) (err error) {
	middle := int(header.RepetitionLevelsByteLength)
	end := middle + int(header.DefinitionLevelsByteLength)
	body := p.stored[end:]
	if err := p.decodeLevels(p.stored[:middle], p.stored[middle:end]); err != nil {
		return err
	}
	if isCompressed, isSet := header.IsCompressed.Get(); isCompressed || !isSet {
		body, err = p.decompress(end)
	}
	if err != nil {
		return err
	}
	return p.decodeValues(header.Encoding, body)
}

// decompress returns what follows the first bytes of the page.
func (p *page) decompress(skip int) (_ []byte, err error) {
	if p.codec == format.Uncompressed {
		return p.stored[skip:], nil
	}
	p.plain, err = decompress(p.codec, p.plain, p.stored[skip:], int(p.header.UncompressedPageSize)-skip)
	return p.plain, err
}

func (p *page) decodeLevels(repetitions, definitions []byte) (err error) {
	if p.column.isList() {
		p.repetitions, err = decodeLevels(p.repetitions, repetitions, p.column.maxRepetition, p.count)
		if err != nil {
			return err
		}
	}
	if p.column.maxDefinition == 0 {
		return nil
	}
	p.definitions, err = decodeLevels(p.definitions, definitions, p.column.maxDefinition, p.count)
	if err != nil {
		return err
	}
	switch {
	case p.valuesIn(0, p.count) == p.count:
		p.definitions = p.definitions[:0]
	case int(slices.Max(p.definitions)) > p.column.maxDefinition:
		return damagedf("a page has levels that its column cannot have")
	}
	return nil
}

func decodeLevels(dst, src []byte, greatest, count int) ([]byte, error) {
	width := bits.Len(uint(greatest))
	runs, err := firstRuns(src, width, count)
	if err != nil {
		return dst, err
	}
	dst, err = (&rle.Encoding{BitWidth: width}).DecodeLevels(dst, runs)
	if err != nil {
		return dst, damagedf("%v", err)
	}
	return dst[:count], nil
}

// firstRuns returns as much of a run-length encoding as holds count values.
// The library would fill gigabytes for one damaged length.
func firstRuns(src []byte, width, count int) ([]byte, error) {
	// DuckDB fills up the last run of packed values to 256.
	const mostPadding = 1024
	end := 0
	for count > 0 {
		header, size := binary.Uvarint(src[min(end, len(src)):])
		values, length := header>>1, uint64(width+7)/8
		if isPacked := header&1 == 1; isPacked {
			values, length = 8*values, values*uint64(width)
		}
		if size <= 0 || header > math.MaxUint32 || values > uint64(count+mostPadding) {
			return nil, errValueCount
		}
		end, count = end+size+int(length), count-int(values)
	}
	if end <= len(src) {
		return src[:end], nil
	}
	if missingBits, paddingBits := 8*(end-len(src)), -count*width; missingBits > paddingBits {
		return nil, errValueCount
	}
	// Some writers leave out the padding of the last run.
	return append(slices.Clip(src), make([]byte, end-len(src))...), nil
}

var errValueCount = damagedf("a page does not hold as many values as its header states")
