package parquet

import (
	"bufio"
	"cmp"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"hashtomin/internal/storage"
)

// On HDFS, each jump between columns is a new request to a DataNode, so more is read at a time.
const localBuffer, remoteBuffer = 4 << 10, 2 << 20

// pages hands out the data pages of one column, through all the row groups of an open file.
type pages struct {
	file   *file
	column *column
	// readAhead is how many bytes of pages may be decoded in the background. With 0, next decodes each itself.
	readAhead int

	// These describe the chunk that is being read, of which so many values are left.
	groupsBegun int
	chunk       *format.ColumnMetaData
	left        int64
	stored      *bufio.Reader
	dictionary  *page

	// ahead holds the pages that have been read and not handed out. After them comes err.
	ahead      []*page
	aheadBytes int
	err        error
}

// next returns a decoded page, which the caller must release.
func (s *pages) next() (*page, error) {
	for s.err == nil && (len(s.ahead) == 0 || s.aheadBytes < s.readAhead) {
		s.err = s.readPage()
	}
	if len(s.ahead) == 0 {
		return nil, cmp.Or(s.file.failure, s.err)
	}
	p := s.ahead[0]
	s.ahead, s.aheadBytes = slices.Delete(s.ahead, 0, 1), s.aheadBytes-p.weight()
	p.decoded.Wait()
	return p, p.err
}

func (s *pages) readPage() (err error) {
	defer blamePanic(&err)
	if s.left == 0 {
		if err := s.beginChunk(); err != nil {
			return err
		}
	}
	p := newPage()
	p.column, p.codec = s.column, s.chunk.Codec
	if err := s.readStored(p); err != nil {
		return err
	}
	switch p.header.Type {
	case format.DictionaryPage:
		p.count = int(p.header.DictionaryPageHeader.V.NumValues)
		s.dictionary = p
		s.decode(p)
		return nil
	case format.DataPage:
		p.count = int(p.header.DataPageHeader.V.NumValues)
	case format.DataPageV2:
		p.count = int(p.header.DataPageHeaderV2.V.NumValues)
	default:
		return nil
	}
	if p.count < 0 || int64(p.count) > s.left {
		return errValueCount
	}
	if p.count == 0 {
		return nil
	}
	s.left -= int64(p.count)
	p.dictionary, p.endsChunk = s.dictionary, s.left == 0
	s.ahead, s.aheadBytes = append(s.ahead, p), s.aheadBytes+p.weight()
	s.decode(p)
	return nil
}

func (s *pages) beginChunk() error {
	if s.groupsBegun == len(s.file.groups) {
		return io.EOF
	}
	group := &s.file.groups[s.groupsBegun]
	s.groupsBegun++
	if group.Columns[s.column.index].CryptoMetadata.Value != nil {
		return errEncrypted
	}
	s.chunk, s.dictionary = &group.Columns[s.column.index].MetaData, nil
	s.left = s.chunk.NumValues
	if s.left < group.NumRows || s.left > group.NumRows && !s.column.isList() || s.chunk.Type != s.column.physical {
		return damagedf("the column does not fit its row group")
	}
	if s.stored == nil {
		size := int64(localBuffer)
		if !storage.IsLocal(s.file.entry.Location) {
			size = min(remoteBuffer, s.file.entry.Size)
		}
		s.stored = bufio.NewReaderSize(nil, int(size))
	}
	s.stored.Reset(io.NewSectionReader(s.file, firstPage(s.chunk), s.chunk.TotalCompressedSize))
	return checkCodec(s.chunk.Codec)
}

// readStored reads a page's header, and its body as it is stored.
func (s *pages) readStored(p *page) error {
	if err := thrift.NewDecoder(compact.NewReader(s.stored)).Decode(&p.header); err != nil {
		return damagedf("a page's header cannot be read: %v", err)
	}
	size, plainSize := int64(p.header.CompressedPageSize), int64(p.header.UncompressedPageSize)
	if size < 0 || size > s.chunk.TotalCompressedSize || plainSize < 0 || plainSize > max(s.chunk.TotalUncompressedSize, trustedPageBytes) {
		return damagedf("a page is larger than its column")
	}
	p.stored = slices.Grow(p.stored[:0], int(size))[:size]
	if _, err := io.ReadFull(s.stored, p.stored); err != nil {
		return damagedf("a page runs past the end of its column")
	}
	return nil
}

// trustedPageBytes is a size that does no harm if it is wrong. Some writers misstate a column's total.
const trustedPageBytes = 16 << 20

func (s *pages) decode(p *page) {
	if s.readAhead == 0 {
		p.err = p.decode()
		return
	}
	p.decoded.Go(func() { p.err = p.decode() })
}
