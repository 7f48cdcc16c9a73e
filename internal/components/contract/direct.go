package contract

import (
	"hashtomin/internal/graph"
	"hashtomin/internal/graph/forest"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/result"
)

var direct = &step.Step{
	Name:       "auto-direct-export",
	About:      "edges to the result in one job, when all nodes fit in one reducer",
	ReadsEdges: true,
	Map:        contractEdges,
	Reduce:     plan.OrOverflow(exportLabelled),
	Fused:      plan.OrOverflow(exportEdges),
}

func exportEdges(t *step.Task) error {
	nodes := forest.New(t.Budget, forest.LabelBytes)
	defer nodes.Free()
	err := t.EachBatch(func(batch *graph.Batch) error {
		return nodes.Connect(batch, func() error { return plan.ErrOverflow })
	})
	if err == nil {
		writeResult(t, nodes)
	}
	return err
}

func exportLabelled(t *step.Task) error {
	nodes := forest.New(t.Budget, forest.LabelBytes)
	defer nodes.Free()
	var id []byte
	add := func(hashed []byte) uint32 {
		id = node.AppendID(id[:0], node.KeyOf(hashed))
		return nodes.Add(id)
	}
	for t.In.Next() {
		member, _, label := t.In.Record().Cut2()
		if !node.IsHashed(member) || !node.IsHashed(label) {
			return step.ErrForeign
		}
		if nodes.Sets.Union(add(member), add(label)); nodes.Full() {
			return plan.ErrOverflow
		}
	}
	writeResult(t, nodes)
	return nil
}

func writeResult(t *step.Task, nodes *forest.Forest) {
	nodes.Seal()
	labels := nodes.Sets.Labels(nodes.Table)
	defer labels.Free()
	result.WriteWhole(t, nodes.Table, labels)
}
