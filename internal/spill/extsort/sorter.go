// Package extsort sorts lines by their bytes, within a memory budget.
//
// Lines can be dealt to partitions, which are then read one by one, as in the
// shuffle of a job. Scratch files have no names and cannot be left behind.
package extsort

import (
	"bufio"
	"io"
	"os"
	"slices"

	"hashtomin/internal/spill/offheap"
	"hashtomin/internal/spill/radix"
	"hashtomin/internal/spill/spool"
)

// MaxPartitions is the most partitions that a Sorter takes.
const MaxPartitions = 1 << 16

const (
	// Smaller buffers would only multiply files; larger ones sort no faster.
	leastBuffer, mostBuffer = 1 << 20, 256 << 20
	// leastRunMemory may be spent on reading runs, whatever the budget.
	leastRunMemory = 2 << 20
	mostFanIn      = 64
	entrySize      = radix.ItemBytes
)

// Sorter gathers lines. Call Add, then Finish, then [Merge], then Close.
type Sorter struct {
	scratch    string
	partitions int
	budget     int

	buffer
	runs    []run
	longest int // of all lines so far
	err     error
}

// run is a file of sorted partitions.
type run struct {
	file   *os.File
	starts []int64 // of each partition, and of the end
	merges int
	// readBuffer holds any line of the run.
	readBuffer int
}

// New returns a Sorter whose files go into the directory scratch.
func New(budget int64, scratch string, partitions int) *Sorter {
	size := int(min(max(budget, leastBuffer), mostBuffer))
	return &Sorter{scratch: scratch, partitions: partitions, budget: size, buffer: buffer{
		text:    offheap.Make[byte](size)[:0],
		entries: offheap.Make[entry](size / entrySize)[:0],
	}}
}

// Add takes a copy of a line, which holds no LF. A failure shows in Err.
func (s *Sorter) Add(partition int, line []byte) {
	s.longest = max(s.longest, len(line))
	if !s.fits(line) {
		s.spill()
		if !s.fits(line) {
			s.spillAlone(partition, line)
			return
		}
	}
	s.add(partition, line)
}

func (s *Sorter) fits(line []byte) bool {
	return len(s.text)+len(line)+keyPadding+(len(s.entries)+1)*entrySize <= s.budget
}

// Err returns the first failure to write a scratch file.
func (s *Sorter) Err() error { return s.err }

// Finish sorts what is still in memory, and merges runs until the rest can be read at once.
func (s *Sorter) Finish() error {
	for len(s.runs) > s.mostOpenRuns() && s.err == nil {
		s.mergeLastRuns(min(s.fanIn(), len(s.runs)-s.mostOpenRuns()+1))
	}
	s.sort(s.partitions)
	return s.err
}

// Close releases memory and files. Readers from Merge must not be used after it.
func (s *Sorter) Close() {
	offheap.Free(&s.text)
	offheap.Free(&s.entries)
	closeRuns(s.runs)
}

func (s *Sorter) spill() {
	s.sort(s.partitions)
	s.writeRun(0, func(partition int, w *bufio.Writer) error {
		_, err := w.ReadFrom(s.open(partition))
		return err
	})
	s.text, s.entries = s.text[:0], s.entries[:0]
	for n := s.fanIn(); len(s.runs) >= n && s.err == nil && s.runs[len(s.runs)-n].merges == s.runs[len(s.runs)-1].merges; {
		s.mergeLastRuns(n)
	}
}

func (s *Sorter) readBuffer() int { return max(leastReadBuffer, s.longest+1) }

// mostOpenRuns is how many runs can be read at once. Each takes a buffer and
// the offsets of its partitions, so long lines or many partitions make it few.
func (s *Sorter) mostOpenRuns() int {
	return max(2, max(leastRunMemory, s.budget/16)/(s.readBuffer()+8*s.partitions))
}

// fanIn is how many runs of one size are merged into a larger one.
func (s *Sorter) fanIn() int { return min(s.mostOpenRuns(), mostFanIn) }

func (s *Sorter) spillAlone(home int, line []byte) {
	s.writeRun(0, func(partition int, w *bufio.Writer) (err error) {
		if partition == home {
			_, err = w.Write(append(slices.Clip(line), '\n'))
		}
		return err
	})
}

// mergeLastRuns keeps the number of runs, and so the memory to read them, logarithmic.
func (s *Sorter) mergeLastRuns(n int) {
	kept := len(s.runs) - n
	last := slices.Clone(s.runs[kept:])
	defer closeRuns(last)
	s.runs = s.runs[:kept]
	s.writeRun(last[0].merges+1, func(partition int, w *bufio.Writer) error {
		_, err := w.ReadFrom(newMerger(openRuns(last, partition)))
		return err
	})
}

func (s *Sorter) writeRun(merges int, write func(partition int, w *bufio.Writer) error) {
	if s.err != nil {
		return
	}
	file, err := spool.NewFile(s.scratch)
	if err != nil {
		s.err = err
		return
	}
	counted := &countingWriter{Writer: file}
	w := bufio.NewWriterSize(counted, 256<<10)
	starts := make([]int64, 1, s.partitions+1)
	for partition := 0; partition < s.partitions && s.err == nil; partition++ {
		s.err = write(partition, w)
		starts = append(starts, counted.bytes+int64(w.Buffered()))
	}
	if s.err == nil {
		s.err = w.Flush()
	}
	s.runs = append(s.runs, run{file: file, starts: starts, merges: merges, readBuffer: s.readBuffer()})
}

func closeRuns(runs []run) {
	for _, run := range runs {
		_ = run.file.Close() // Nothing in it is needed any more.
	}
}

type countingWriter struct {
	io.Writer
	bytes int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	c.bytes += int64(len(p))
	return c.Writer.Write(p)
}
