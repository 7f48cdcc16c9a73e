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
	Reduce:     plan.OrFirstRound(exportLabelled, start),
	AnyOrder:   true,
	Fused:      plan.OrOverflow(exportEdges),
}

func overflow() error { return plan.ErrOverflow }

// exportEdges is a plain union-find over the input.
func exportEdges(t *step.Task) error {
	nodes := forest.NewForLabels(t.Budget)
	defer nodes.Free()
	err := t.EachBatch(func(edges *graph.Batch) error { return nodes.Connect(edges, overflow) })
	if err == nil {
		writeResult(t, nodes)
	}
	return err
}

// exportLabelled is the same over the mappers' records, each an edge from a node to its label.
func exportLabelled(t *step.Task) error {
	nodes := forest.NewForLabels(t.Budget)
	defer nodes.Free()
	var edges graph.Batch
	var id []byte
	for t.In.Next() {
		key, _, label := t.In.Record().Cut2()
		for _, end := range [...][]byte{key, label} {
			if !node.IsHashed(end) {
				return step.ErrForeign
			}
			id = node.AppendID(id[:0], node.KeyOf(end))
			edges.AddID(id)
		}
		if edges.Full() {
			if err := nodes.Connect(&edges, overflow); err != nil {
				return err
			}
			edges.Clear()
		}
	}
	if err := nodes.Connect(&edges, overflow); err != nil {
		return err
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
