package cores

import (
	"bytes"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/result"
)

var export = &step.Step{
	Name:   "cores-export",
	About:  "the verdicts of the last stop check to the result",
	Map:    sendVerdicts,
	Reduce: writeClusters,
}

// sendVerdicts refuses a state that still has sets, and so open nodes.
func sendVerdicts(t *step.Task) error {
	for t.In.Next() {
		if _, kind, _ := t.In.Record().Cut2(); bytes.Equal(kind, verdictKind) {
			t.Out.Write(t.In.Record())
		} else if !bytes.Equal(kind, cardKind) {
			t.In.Fail(step.ErrForeign)
		}
	}
	return nil
}

func writeClusters(t *step.Task) error {
	w := result.NewWriter(t)
	defer w.Close()
	cells := make([]result.Cell, t.Rule.Columns())
	for t.In.Next() {
		v, kind, rest := t.In.Record().Cut2()
		sound := node.IsHashed(v) && bytes.Equal(kind, verdictKind)
		for column := range cells {
			cells[column], rest = result.CutCell(rest)
			sound = sound && cells[column].Sound()
		}
		if !sound || len(rest) > 0 {
			t.In.Fail(step.ErrForeign)
			break
		}
		w.Node(node.KeyOf(v), cells...)
	}
	return nil
}
