package why

import (
	"bytes"
	"io"
	"slices"

	"hashtomin/internal/spill/extsort"
)

// fewLines are sorted on the heap. A long chain has countless tiny levels, and
// mapping an external sorter's memory for each would be most of their cost.
const fewLines = 64

// levelSorter sorts the offers of one level.
type levelSorter struct {
	budget  int64
	scratch string
	few     [][]byte
	many    *extsort.Sorter
}

func (s *levelSorter) add(line []byte) {
	if s.many == nil && len(s.few) < fewLines {
		s.few = append(s.few, slices.Concat(line, []byte{'\n'}))
		return
	}
	if s.many == nil {
		s.many = extsort.New(s.budget, s.scratch, 1)
		for _, line := range s.few {
			s.many.Add(0, line[:len(line)-1])
		}
	}
	s.many.Add(0, line)
}

// sorted returns lines that can be read until close.
func (s *levelSorter) sorted() (io.Reader, error) {
	if s.many == nil {
		slices.SortFunc(s.few, bytes.Compare)
		return bytes.NewReader(slices.Concat(s.few...)), nil
	}
	if err := s.many.Finish(); err != nil {
		return nil, err
	}
	return extsort.Merge(0, s.many), nil
}

func (s *levelSorter) close() {
	if s.many != nil {
		s.many.Close()
	}
}
