package verify

import (
	"bufio"
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"hashtomin/internal/input/codec"
	"hashtomin/internal/input/parquet"
	tables "hashtomin/internal/output/table"
	"hashtomin/internal/storage"
)

// ErrNotAResult marks a file that is not a node and its labels on each line.
var ErrNotAResult = errors.New("not a node and its label, or one for each threshold given; verify reads results in the format tsv, csv or parquet")

// longestRow has room for a node and a hundred labels, of 4 KiB each and quoted.
const longestRow = 896 << 10

// eachRow reads the result. It does not use the input's reader, whose guesses
// about headers, comments and blanks could hide a fault.
func (c Claim) eachRow(ctx context.Context, visit func(id, label []byte) error) error {
	for _, file := range c.Result {
		if err := c.eachRowOf(ctx, file, visit); err != nil {
			return err
		}
	}
	return nil
}

func (c Claim) eachRowOf(ctx context.Context, entry storage.Entry, visit func(id, label []byte) error) error {
	file, err := c.Files.Open(entry.Location)
	if err != nil {
		return err
	}
	defer file.Close()
	buffered := bufio.NewReader(file)
	head, err := buffered.Peek(codec.MagicBytes)
	if err != nil && !codec.IsEnd(err) {
		return err
	}
	if parquet.Starts(head) {
		return c.eachParquetRow(ctx, entry, visit)
	}
	text, err := codec.Decompress(buffered, codec.CompressionOf(string(head)))
	if err != nil {
		return fmt.Errorf("%s: %w", entry.Location, err)
	}
	defer text.Release()
	return c.eachLine(ctx, entry.Location, text, visit)
}

func (c Claim) eachParquetRow(ctx context.Context, entry storage.Entry, visit func(id, label []byte) error) error {
	err := parquet.EachRow(ctx, c.Files, entry, strings.Split(c.header(), ","), func(row int64, cells [][]byte) error {
		id, label := c.pick(cells)
		if len(id) == 0 || len(label) == 0 {
			return fmt.Errorf("%s, row %d: %w", entry.Location, row, ErrNotAResult)
		}
		if err := visit(id, label); err != nil {
			return fmt.Errorf("%w (%s, row %d)", err, entry.Location, row)
		}
		return nil
	})
	if errors.Is(err, parquet.ErrOtherColumns) {
		return fmt.Errorf("%w: %w", err, ErrNotAResult)
	}
	return err
}

func (c Claim) eachLine(ctx context.Context, location string, text io.Reader, visit func(id, label []byte) error) error {
	lines := bufio.NewScanner(text)
	lines.Buffer(make([]byte, 256<<10), longestRow)
	var fields [][]byte
	split, number := splitTSV, 1
	for ; lines.Scan(); number++ {
		if number == 1 && lines.Text() == c.header() {
			split = splitCSV
			continue
		}
		fields = split(fields[:0], lines.Bytes())
		id, label := c.pick(fields)
		if len(id) == 0 || len(label) == 0 {
			return fmt.Errorf("%s, line %d: %w", location, number, ErrNotAResult)
		}
		if err := visit(id, label); err != nil {
			return fmt.Errorf("%w (%s, line %d)", err, location, number)
		}
		if number%(1<<16) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("%s, line %d: %w", location, number, ErrNotAResult)
	}
	return lines.Err()
}

// header returns the first line of a csv result.
func (c Claim) header() string {
	if len(c.Thresholds) <= 1 {
		return "node,label"
	}
	header := "node"
	for _, threshold := range c.Thresholds {
		header += ",label_" + string(tables.AppendFloat(nil, threshold))
	}
	return header
}

// pick returns the node and the label to check, or nothing if the fields are not a row.
func (c Claim) pick(fields [][]byte) (id, label []byte) {
	if len(fields) != 1+max(1, len(c.Thresholds)) {
		return nil, nil
	}
	return fields[0], fields[1+c.Column]
}

func splitTSV(fields [][]byte, line []byte) [][]byte {
	return slices.AppendSeq(fields, bytes.SplitSeq(line, []byte("\t")))
}

func splitCSV(fields [][]byte, line []byte) [][]byte {
	if bytes.IndexByte(line, '"') < 0 {
		return slices.AppendSeq(fields, bytes.SplitSeq(line, []byte(",")))
	}
	// A line at a time, so that an unclosed quote cannot take all memory.
	texts, err := csv.NewReader(bytes.NewReader(line)).Read()
	if err != nil {
		return nil
	}
	for _, text := range texts {
		fields = append(fields, []byte(text))
	}
	return fields
}
