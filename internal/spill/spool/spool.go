// Package spool holds records for a second pass, on disk once they are many.
package spool

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"hashtomin/streaming"
)

// inMemory is small because a task may have several spools beside its budget.
const inMemory = 256 << 10

// Spool is a list of records. The zero Spool uses the system's temporary directory.
type Spool struct {
	// Dir is where the file goes, if one is needed.
	Dir string

	buffer  []byte
	file    *os.File
	written int64
	err     error
}

// Add appends a record of one or more fields. Drain reports any failure.
func (s *Spool) Add(fields ...[]byte) {
	for _, field := range fields {
		s.buffer = append(append(s.buffer, field...), '\t')
	}
	s.buffer[len(s.buffer)-1] = '\n'
	if len(s.buffer) >= inMemory {
		s.spill()
	}
}

func (s *Spool) spill() {
	if s.file == nil && s.err == nil {
		s.file, s.err = NewFile(s.Dir)
	}
	if s.err == nil {
		_, s.err = s.file.WriteAt(s.buffer, s.written)
		s.written += int64(len(s.buffer))
	}
	s.buffer = s.buffer[:0]
}

// Drain visits the records in the order they were added, and empties the spool.
func (s *Spool) Drain(visit func(streaming.Record)) error {
	if s.err != nil {
		return s.err
	}
	if s.written > 0 {
		if err := s.readFile(visit); err != nil {
			return err
		}
	}
	for line := range bytes.Lines(s.buffer) {
		visit(line[:len(line)-1])
	}
	s.buffer, s.written = s.buffer[:0], 0
	return nil
}

func (s *Spool) readFile(visit func(streaming.Record)) error {
	spilled := io.NewSectionReader(s.file, 0, s.written)
	records := streaming.NewReader(spilled)
	for records.Next() {
		visit(records.Record())
	}
	read, _ := spilled.Seek(0, io.SeekCurrent) // It only returns the position.
	if records.Err() == nil && read < s.written {
		return fmt.Errorf("a scratch file was cut short: it holds %d bytes of %d", read, s.written)
	}
	return records.Err()
}

// Close releases the file.
func (s *Spool) Close() {
	if s.file != nil {
		_ = s.file.Close() // Nothing in it is needed any more.
	}
}

// OnNewFile is called for each scratch file. Tests set it to learn what spilled.
var OnNewFile = func() {}

// NewFile returns a scratch file without a name, so that not even a killed
// process leaves it behind.
func NewFile(dir string) (*os.File, error) {
	OnNewFile()
	file, err := os.CreateTemp(dir, "hashtomin-scratch-")
	if err != nil {
		return nil, err
	}
	return file, os.Remove(file.Name())
}
