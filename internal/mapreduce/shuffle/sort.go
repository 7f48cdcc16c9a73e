package shuffle

import (
	"io"

	"hashtomin/internal/spill/extsort"
)

// Sorter puts a mapper's records in order for each reducer, spilling past its budget.
type Sorter struct {
	*extsort.Sorter
	dealer Dealer
}

// NewSorter keeps its files in the directory scratch. Close must follow.
func NewSorter(budget int64, scratch string, reducers int) *Sorter {
	return &Sorter{Sorter: extsort.New(budget, scratch, reducers), dealer: Dealer{Reducers: reducers}}
}

// Write takes records, which may be cut anywhere between two calls.
func (s *Sorter) Write(text []byte) (int, error) {
	s.dealer.Deal(text, func(partition int, line []byte) { s.Add(partition, line[:len(line)-1]) })
	return len(text), s.Err()
}

// Sort returns one reducer's records in byte order. It reads them all at the
// first call of Read, which so reports any failure. Close must follow.
func Sort(records io.Reader, budget int64, scratch string) io.ReadCloser {
	return &sortedReader{records: records, sorter: NewSorter(budget, scratch, 1)}
}

type sortedReader struct {
	records, sorted io.Reader
	sorter          *Sorter
}

func (r *sortedReader) Read(p []byte) (int, error) {
	if r.sorted == nil {
		if _, err := io.Copy(r.sorter, r.records); err != nil {
			return 0, err
		}
		if err := r.sorter.Finish(); err != nil {
			return 0, err
		}
		r.sorted = extsort.Merge(0, r.sorter.Sorter)
	}
	return r.sorted.Read(p)
}

func (r *sortedReader) Close() error {
	r.sorter.Close()
	return nil
}
