package eliminate

import (
	"bytes"
	"strconv"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/result"
	"hashtomin/streaming"
)

var export = &step.Step{
	Name:   "linkage-export",
	About:  "that state and its verdicts to the result",
	Map:    gatherRiders,
	Reduce: labelRiders,
}

func gatherRiders(t *step.Task) error {
	live := strconv.AppendInt(nil, int64(t.LiveJob), 10)
	for t.In.Next() {
		switch key, kind, rest := t.In.Record().Cut2(); {
		case bytes.Equal(kind, live):
			t.Out.Write(key, field(riderKind), rest)
		case len(kind) == 0 || step.Count(kind) > 0 && t.LiveJob == 0:
			return step.ErrForeign
		case kind[0] == cellKind || kind[0] == finishedKind || kind[0] == riderKind:
			t.Out.Write(t.In.Record())
		}
	}
	return nil
}

func labelRiders(t *step.Task) error {
	w := result.NewWriter(t)
	defer w.Close()
	columns := newLadder(t.Rule).columns
	cells := make([]result.Cell, len(columns))
	write := func(rider streaming.Record) {
		key, rest := rider.Cut()
		sound := node.IsKey(key)
		for _, column := range columns {
			cells[column], rest = result.CutCell(rest)
			sound = sound && cells[column].Sound()
		}
		if !sound || len(rest) > 0 {
			t.In.Fail(step.ErrForeign)
			return
		}
		w.Node(key, cells...)
	}
	s := newSettler(t, write)
	defer s.close()
	for nodes := streaming.NewGroups(t.In); nodes.Next(); {
		for nodes.NextValue() {
			switch kind, rest := nodes.Value().Cut(); {
			case bytes.Equal(kind, field(finishedKind)):
				write(rest)
			case bytes.Equal(kind, field(cellKind)):
				_, cell := rest.Cut()
				s.takeCell(cell)
			default:
				s.take(rest.Cut())
			}
		}
		if err := s.leave(nil, nil); err != nil {
			return err
		}
	}
	return nil
}
