// Package generate writes synthetic graphs as tab-separated edge lists.
//
// Every row is a pure function of the seed and the row's number. So a graph of
// any size takes constant memory, and shuffling it is permuting those numbers.
package generate

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// Spec describes a graph. Equal specs give equal bytes.
type Spec struct {
	Shape string
	// Nodes bounds the ids of rmat and random, which leave some unused. For
	// every other shape it is exact.
	Nodes int64
	// Edges is for rmat and random; 0 means the shape's default.
	Edges int64
	Seed  uint64
	// Shuffle renames the nodes and reorders the rows of the same graph.
	Shuffle bool
	// Weighted adds a third column, uniform from 0.000000 to 0.999999.
	Weighted bool
}

const (
	mostNodes  = 1 << 48
	bufferSize = 64 << 10
)

// Validate says what is wrong with a spec, in the words of the command line.
func (s Spec) Validate() error {
	shape, known := findShape(s.Shape)
	switch {
	case !known:
		return fmt.Errorf("shape %q is unknown: use %s", s.Shape, strings.Join(Shapes(), ", "))
	case s.Nodes < 1 || s.Nodes > mostNodes:
		return fmt.Errorf("--nodes must be from 1 to %d", int64(mostNodes))
	case s.Edges < 0:
		return errors.New("--edges cannot be negative")
	case s.Edges > 0 && shape.edgesPerNode == 0:
		return fmt.Errorf("--edges does not apply to %s, whose edges follow from --nodes: leave it out", s.Shape)
	}
	return nil
}

// Write writes the graph, an edge a line, with no header.
func Write(w io.Writer, spec Spec) error {
	if err := spec.Validate(); err != nil {
		return err
	}
	shape, _ := findShape(spec.Shape)
	if spec.Edges == 0 {
		spec.Edges = spec.Nodes * shape.edgesPerNode
	}
	seeds := random(spec.Seed)
	graph := shape.build(uint64(spec.Nodes), uint64(spec.Edges), seeds.split(0))
	weights := seeds.split(1)
	var slotOrder, nodeNames permutation
	if spec.Shuffle {
		slotOrder = newPermutation(graph.slots, seeds.split(2))
		nodeNames = newPermutation(uint64(spec.Nodes), seeds.split(3))
	}

	rows := make([]byte, 0, 2*bufferSize)
	for i := range graph.slots {
		slot := slotOrder.of(i)
		source, target, filled := graph.edge(slot)
		if !filled {
			continue
		}
		if len(rows) >= bufferSize {
			if _, err := w.Write(rows); err != nil {
				return err
			}
			rows = rows[:0]
		}
		rows = append(shape.appendID(rows, nodeNames.of(source)), '\t')
		rows = shape.appendID(rows, nodeNames.of(target))
		if spec.Weighted {
			rows = appendPadded(append(rows, "\t0."...), weights.below(slot, 1e6), 6)
		}
		rows = append(rows, '\n')
	}
	_, err := w.Write(rows)
	return err
}

func appendNumber(dst []byte, node uint64) []byte { return strconv.AppendUint(dst, node, 10) }

// appendRecordID names a node like a row in one of three source systems.
func appendRecordID(dst []byte, node uint64) []byte {
	systems := [...]string{"crm-", "erp-", "web-"}
	return appendPadded(append(dst, systems[node%3]...), node, 10)
}

func appendPadded(dst []byte, n uint64, width int) []byte {
	for limit := uint64(10); width > 1; width, limit = width-1, limit*10 {
		if n < limit {
			dst = append(dst, '0')
		}
	}
	return appendNumber(dst, n)
}
