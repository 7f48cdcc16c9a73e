package contract

import (
	"bytes"
	"strconv"

	"hashtomin/internal/graph/forest"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/result"
	"hashtomin/internal/spill/extsort"
	"hashtomin/internal/spill/offheap"
	"hashtomin/internal/spill/spool"
	"hashtomin/streaming"
)

// finish reads the riders only to sum them up. For each node that has riders
// and edges, it writes its component's verdict:
//
//	node  d  smallest  size
var finish = &step.Step{
	Name:   "auto-finish",
	About:  "join what is left of auto's graph in one reducer",
	Map:    summarizeState,
	Reduce: writeVerdicts,
}

func summarizeState(t *step.Task) error {
	var key, size []byte
	var riders result.Cell
	endRun := func() {
		if riders.Size > 0 {
			size = strconv.AppendInt(size[:0], riders.Size, 10)
			t.Out.Write(key, summaryKind, riders.Label, size)
		}
		riders.Size = 0
	}
	defer endRun()
	return contractState(t, func(next, kind, rider []byte) {
		if kind[0] == finishedKind[0] {
			return
		}
		if !bytes.Equal(key, next) {
			endRun()
			key = append(key[:0], next...)
		}
		riders.Add(rider, 1)
	})
}

// writeVerdicts holds only labels in memory. The nodes wait on disk, and are
// then sorted by component, with the smallest rider first.
func writeVerdicts(t *step.Task) error {
	labels := forest.New(t.Budget, 0)
	defer labels.Free()
	labels.Reserve(t.Nodes)
	waiting := &spool.Spool{Dir: t.Scratch}
	defer waiting.Close()
	if err := joinLabels(t.In, labels, waiting); err != nil {
		return err
	}
	labels.Seal() // The sizes take the room of the slots.
	sizes := offheap.Make[int64](labels.Len())
	defer offheap.Free(&sizes)
	sorter := extsort.New(t.Budget/8, t.Scratch, 1)
	defer sorter.Close()
	var line []byte
	err := waiting.Drain(func(record streaming.Record) {
		label, size, smallestAndKey := record.Cut2()
		root := labels.Sets.Find(uint32(step.Count(label)))
		sizes[root] += step.Count(size)
		line = append(append(strconv.AppendUint(line[:0], uint64(root), 10), '\t'), smallestAndKey...)
		sorter.Add(0, line)
	})
	if err != nil {
		return err
	}
	if err := sorter.Finish(); err != nil {
		return err
	}

	sorted := streaming.NewReader(extsort.Merge(0, sorter))
	for components := streaming.NewGroups(sorted); components.Next(); {
		for line = line[:0]; components.NextValue(); {
			smallest, key := components.Value().Cut()
			if len(line) == 0 {
				line = strconv.AppendInt(append(append(line, smallest...), '\t'), sizes[step.Count(components.Key())], 10)
			}
			t.Out.Write(key, verdictKind, line)
		}
	}
	return sorted.Err()
}

// joinLabels spools "label, size, smallest, node" for each node that needs a verdict.
func joinLabels(in *streaming.Reader, labels *forest.Forest, waiting *spool.Spool) error {
	var riders result.Cell
	var labelText, sizeText []byte
	for nodes := streaming.NewGroups(in); nodes.Next(); {
		first, labelled := uint32(0), false
		for riders.Size = 0; nodes.NextValue(); {
			switch kind, value, size := nodes.Value().Cut2(); {
			case bytes.Equal(kind, labelKind) && node.IsHashed(value):
				label := labels.Add(node.KeyOf(value))
				if !labelled {
					first, labelled = label, true
				}
				if labels.Sets.Union(first, label); labels.Overfull() {
					return step.TooBig("the contracted graph", "run auto-contract again first")
				}
			case bytes.Equal(kind, summaryKind) && step.Count(size) > 0:
				riders.Add(value, step.Count(size))
			default:
				return step.ErrForeign
			}
		}
		if labelled && riders.Size > 0 {
			labelText, sizeText = strconv.AppendUint(labelText[:0], uint64(first), 10), strconv.AppendInt(sizeText[:0], riders.Size, 10)
			waiting.Add(labelText, sizeText, riders.Label, nodes.Key())
		}
	}
	return nil
}
