// Package part writes and describes one reducer's share of a result file.
//
// A reducer writes its part straight to where the result will be published
// from, so no result passes through Hadoop's lines of text, or through the
// driver. Each attempt of a task writes to a directory named by its number:
//
//	DIR/0/part-00000
//	DIR/0/part-00001    from an attempt that failed
//	DIR/1/part-00001
//
// The attempt that Hadoop commits describes its [Part] in its counters. What
// no committed counters describe is no part of the result.
package part

import (
	"fmt"
	"hash/crc32"
	"strconv"

	"hashtomin/internal/storage"
)

// The values of Layout.Compression.
const (
	Gzip = "gzip"
	Zstd = "zstd"
)

// Layout is the form that a result's parts must have for its target.
type Layout struct {
	// Separate says that each part is published as a file. Otherwise they are joined into one.
	Separate bool `json:"separate,omitempty"`
	Parquet  bool `json:"parquet,omitempty"`
	// Compression is applied to each part by itself. Compressed parts that are
	// laid end to end make a valid file.
	Compression string `json:"compression,omitempty"`
}

// Name returns the file name of a reducer's part.
func (l Layout) Name(partition int) string {
	name := fmt.Sprintf("part-%05d", partition)
	if l.Parquet {
		name += ".parquet"
	}
	switch l.Compression {
	case Gzip:
		name += ".gz"
	case Zstd:
		name += ".zst"
	}
	return name
}

// Destination says where and how the reducers of one job write a result.
type Destination struct {
	Dir string `json:"dir,omitempty"`
	Layout
}

// AttemptDir is the directory of the parts from attempts with this number.
func (d Destination) AttemptDir(attempt int) string {
	return storage.Join(d.Dir, strconv.Itoa(attempt))
}

// Location is where a part was written.
func (d Destination) Location(p Part) string {
	return storage.Join(d.AttemptDir(p.Attempt), d.Name(p.Partition))
}

// Part describes a file that a task has completed.
type Part struct {
	Partition int   `json:"partition"`
	Attempt   int   `json:"attempt,omitempty"`
	Rows      int64 `json:"rows"`
	Fingerprint
}

// Fingerprint tells one content from another. As an io.Writer, it becomes that
// of all the bytes written to it.
type Fingerprint struct {
	Size     int64  `json:"size"`
	Checksum uint32 `json:"crc32c"`
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (f *Fingerprint) Write(p []byte) (int, error) {
	f.Size += int64(len(p))
	f.Checksum = crc32.Update(f.Checksum, castagnoli, p)
	return len(p), nil
}
