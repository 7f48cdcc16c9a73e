package parquet

import (
	"encoding/binary"
	"hash/crc32"
	"math"

	"github.com/klauspost/compress/s2"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// pageBytes lets a page be compressed while it is still in the core's cache.
const pageBytes = 128 << 10

// RowGroupBytes returns how large a row group may grow in a process with the
// given memory. It leaves room for one on every thread of the local engine.
func RowGroupBytes(memory int64) int { return int(min(max(memory/512, 1<<20), 8<<20)) }

// RowGroup gathers rows, a column at a time or a row at a time.
type RowGroup struct{ Columns []Chunk }

// NewRowGroup returns an empty row group.
func NewRowGroup(columns []Column) *RowGroup {
	group := &RowGroup{Columns: make([]Chunk, len(columns))}
	for i, column := range columns {
		group.Columns[i].column = column
		group.Columns[i].reset()
	}
	return group
}

// Bytes returns the size of the rows so far, before compression.
func (g *RowGroup) Bytes() (size int) {
	for i := range g.Columns {
		size += g.Columns[i].plainBytes + len(g.Columns[i].values) + len(g.Columns[i].levels)
	}
	return size
}

// Compress does the rest of the work that needs no turn at the [Writer].
func (g *RowGroup) Compress() {
	for i := range g.Columns {
		g.Columns[i].endPage()
	}
}

// Chunk is one column of a row group. Each value must be of the column's type.
type Chunk struct {
	column Column

	// These hold the open page. A definition level is 0 for a null and 1 for a value.
	values, levels       []byte
	pageCount, pageNulls int32

	// These describe the finished pages.
	pages           []byte
	plainBytes      int
	count, nulls    int64
	least, greatest int64

	plain, packed []byte
}

// Int64 adds an integer.
func (c *Chunk) Int64(value int64) {
	c.least, c.greatest = min(c.least, value), max(c.greatest, value)
	c.values = binary.LittleEndian.AppendUint64(c.values, uint64(value))
	c.added(1)
}

// Int64s is Int64 for many integers at once, in a column that is not nullable.
func (c *Chunk) Int64s(values []int64) {
	least, greatest, page := c.least, c.greatest, c.values
	for _, value := range values {
		least, greatest = min(least, value), max(greatest, value)
		page = binary.LittleEndian.AppendUint64(page, uint64(value))
	}
	c.least, c.greatest, c.values = least, greatest, page
	c.pageCount += int32(len(values))
	if len(c.values) >= pageBytes {
		c.endPage()
	}
}

// Double adds a floating-point number.
func (c *Chunk) Double(value float64) {
	c.values = binary.LittleEndian.AppendUint64(c.values, math.Float64bits(value))
	c.added(1)
}

// String adds a text, which must be UTF-8.
func (c *Chunk) String(text []byte) {
	c.values = binary.LittleEndian.AppendUint32(c.values, uint32(len(text)))
	c.values = append(c.values, text...)
	c.added(1)
}

// Null adds a missing value to a nullable column.
func (c *Chunk) Null() {
	if !c.column.Nullable {
		panic("parquet: a null in the required column " + c.column.Name)
	}
	c.pageNulls++
	c.added(0)
}

func (c *Chunk) added(level byte) {
	c.pageCount++
	if c.column.Nullable {
		c.levels = append(c.levels, level)
	}
	if len(c.values)+len(c.levels) >= pageBytes {
		c.endPage()
	}
}

func (c *Chunk) endPage() {
	if c.pageCount == 0 {
		return
	}
	body := c.pageBody()
	c.packed = s2.EncodeSnappy(c.packed[:cap(c.packed)], body)
	header := must(thrift.Marshal(&thrift.CompactProtocol{}, &format.PageHeader{
		Type:                 format.DataPage,
		UncompressedPageSize: int32(len(body)),
		CompressedPageSize:   int32(len(c.packed)),
		CRC:                  int32(crc32.ChecksumIEEE(c.packed)),
		DataPageHeader: thrift.New(format.DataPageHeader{
			NumValues: c.pageCount, Encoding: format.Plain,
			DefinitionLevelEncoding: format.RLE, RepetitionLevelEncoding: format.RLE,
			Statistics: format.Statistics{NullCount: int64(c.pageNulls)},
		}),
	}))
	c.pages = append(append(c.pages, header...), c.packed...)
	c.plainBytes += len(header) + len(body)
	c.count += int64(c.pageCount)
	c.nulls += int64(c.pageNulls)
	c.values, c.levels, c.pageCount, c.pageNulls = c.values[:0], c.levels[:0], 0, 0
}

// pageBody puts the definition levels, if there are any, in front of the values.
func (c *Chunk) pageBody() []byte {
	if !c.column.Nullable {
		return c.values
	}
	levels := must((&rle.Encoding{BitWidth: 1}).EncodeLevels(nil, c.levels))
	c.plain = binary.LittleEndian.AppendUint32(c.plain[:0], uint32(len(levels)))
	c.plain = append(append(c.plain, levels...), c.values...)
	return c.plain
}

func (c *Chunk) metadata(offset int64) format.ColumnMetaData {
	statistics := format.Statistics{NullCount: c.nulls}
	if c.least <= c.greatest {
		statistics.MinValue = binary.LittleEndian.AppendUint64(nil, uint64(c.least))
		statistics.MaxValue = binary.LittleEndian.AppendUint64(nil, uint64(c.greatest))
	}
	return format.ColumnMetaData{
		Type: physicalTypes[c.column.Type], PathInSchema: []string{c.column.Name},
		Encoding: []format.Encoding{format.Plain, format.RLE}, Codec: format.Snappy,
		NumValues: c.count, Statistics: statistics, DataPageOffset: offset,
		TotalUncompressedSize: int64(c.plainBytes), TotalCompressedSize: int64(len(c.pages)),
	}
}

func (c *Chunk) reset() {
	c.pages, c.plainBytes, c.count, c.nulls = c.pages[:0], 0, 0, 0
	c.least, c.greatest = math.MaxInt64, math.MinInt64
}

// must is for encoders that write to memory, and fail only on a wrong call.
func must(encoded []byte, err error) []byte {
	if err != nil {
		panic(err)
	}
	return encoded
}
