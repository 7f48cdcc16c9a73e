package parse

import (
	"bytes"
	"fmt"
	"io"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
)

// OpenSplit reads part of a file as Hadoop hands it to a mapper: each line
// after its byte offset and a tab. The file must not need conversion.
func OpenSplit(r io.Reader, file dialect.File) graph.Edges {
	const longestOffset = 20
	records := cutter{r: r, size: ChunkBytes, limit: dialect.MaxRowBytes + longestOffset + len("\t\n")}
	return newSerial(&splitSource{grammar: newGrammar(file), cutter: records})
}

type splitSource struct {
	grammar *grammar
	cutter  cutter
}

func (s *splitSource) fill(c *chunk) error {
	if s.cutter.ended {
		return io.EOF
	}
	c.grammar = s.grammar
	if s.grammar.ReadsOnlyWhole() {
		return fmt.Errorf("this file cannot be read in splits, and was not converted")
	}
	records, err := s.cutter.cut(c.text)
	if err != nil {
		return err
	}
	// The lines move to the front of the buffer that held the records.
	c.text = records[:0]
	for len(records) > 0 {
		end := bytes.IndexByte(records, '\n') + 1
		tab := bytes.IndexByte(records[:end], '\t')
		offset, ok := dialect.ParseNumber(records[:max(tab, 0)])
		if !ok {
			return fmt.Errorf("the record %s does not start with a byte offset: set stream.map.input.ignoreKey=false", dialect.Excerpt(records))
		}
		c.first = c.first || offset == 0
		if int64(offset) >= s.grammar.Preamble.Bytes {
			c.offsets = append(c.offsets, int64(offset))
			c.text = append(c.text, records[tab+1:end]...)
		}
		records = records[end:]
	}
	return nil
}

func (s *splitSource) Close() error { return nil }
