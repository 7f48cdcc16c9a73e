package verify

import (
	"bufio"
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
)

// ErrNotAResult marks a file that is not a node and a label on each line.
var ErrNotAResult = errors.New("not a node and its label; verify reads what components writes with --format tsv or csv")

const csvHeader = "node,label"

// eachRow reads the result. It does not use the input's reader, whose guesses
// about headers, comments and blanks could hide a fault.
func (c Claim) eachRow(ctx context.Context, visit func(id, label []byte) error) error {
	for _, file := range c.Result {
		if err := c.eachRowOf(ctx, file.Location, visit); err != nil {
			return err
		}
	}
	return nil
}

func (c Claim) eachRowOf(ctx context.Context, location string, visit func(id, label []byte) error) error {
	file, err := c.Files.Open(location)
	if err != nil {
		return err
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	lines.Buffer(make([]byte, 256<<10), 0)
	split, number := splitTSV, 1
	for ; lines.Scan(); number++ {
		if number == 1 && lines.Text() == csvHeader {
			split = splitCSV
			continue
		}
		id, label := split(lines.Bytes())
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

func splitTSV(line []byte) (id, label []byte) { return splitInTwo(line, "\t") }

func splitCSV(line []byte) (id, label []byte) {
	if bytes.IndexByte(line, '"') < 0 {
		return splitInTwo(line, ",")
	}
	// A line at a time, so that an unclosed quote cannot take all memory.
	fields, err := csv.NewReader(bytes.NewReader(line)).Read()
	if err != nil || len(fields) != 2 {
		return nil, nil
	}
	return []byte(fields[0]), []byte(fields[1])
}

func splitInTwo(line []byte, separator string) (id, label []byte) {
	id, label, _ = bytes.Cut(line, []byte(separator))
	if bytes.Contains(label, []byte(separator)) {
		return nil, nil
	}
	return id, label
}
