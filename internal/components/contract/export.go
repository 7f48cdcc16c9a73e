package contract

import (
	"bytes"
	"strconv"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/result"
	"hashtomin/streaming"
)

// export groups riders by the node they ride on, not by component, so a giant
// component is written by all reducers.
var export = &step.Step{
	Name:   "auto-export",
	About:  "auto's state and verdicts to the result",
	Map:    gatherRiders,
	Reduce: labelRiders,
}

func gatherRiders(t *step.Task) error {
	live := strconv.AppendInt(nil, int64(t.LiveJob), 10)
	for t.In.Next() {
		switch key, kind, value := t.In.Record().Cut2(); {
		case bytes.Equal(kind, live), bytes.Equal(kind, finishedKind):
			t.Out.Write(key, riderKind, value)
		case bytes.Equal(kind, verdictKind):
			t.Out.Write(t.In.Record())
		case !bytes.Equal(kind, edgeKind) && (step.Count(kind) == 0 || t.LiveJob == 0):
			return step.ErrForeign
		}
	}
	return nil
}

// labelRiders takes the riders of a node without a verdict for a whole component.
func labelRiders(t *step.Task) error {
	w := result.NewWriter(t)
	defer w.Close()
	var verdict result.Cell
	for nodes := streaming.NewGroups(t.In); nodes.Next(); {
		for verdict.Size = 0; nodes.NextValue(); {
			switch kind, key, size := nodes.Value().Cut2(); {
			case !node.IsKey(key):
				return step.ErrForeign
			case bytes.Equal(kind, verdictKind):
				verdict = result.Cell{Label: append(verdict.Label[:0], key...), Size: step.Count(size)}
			case verdict.Size > 0:
				w.Node(key, verdict)
			default:
				w.Member(key)
			}
		}
		if err := w.EndComponent(); err != nil {
			return err
		}
	}
	return nil
}
