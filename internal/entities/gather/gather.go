// Package gather brings each component's edges together, closest first, once
// the components are known. A [Visitor] then sees one component at a time. Its
// nodes are in memory, and its edges stream past.
//
// It takes two jobs, and the shuffle of the visitor's own step. The first keeps
// the closest of repeated edges. The second joins each edge with the label of
// one of its ends. Either end will do, so a hub's edges go to the reducers of
// its neighbours. With nodes as plain keys, the second job writes
//
//	label  c  node  size    a member, and how many there are
//	label  d  rank          two nodes that must stay apart
//	label  e  rank  end     an edge, and which of its ends is known to be a member
//
// An edge or pair whose other end is no member is dropped when it is read.
//
// A graph that fits in one task needs neither job: see [DirectStep].
package gather

import (
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
)

// Steps are those that [ReadApart] and [Run] may run.
var Steps = []*step.Step{distinctEdges, distinctApart, join}

// The tags of records. In a group they sort in this order.
var (
	memberTag = []byte("c")
	apartTag  = []byte("d")
	edgeTag   = []byte("e")
)

// Visitor is what a task does with each component.
type Visitor interface {
	Visit(*Component) error
	// VisitLarge takes the place of Visit for a component whose nodes do not fit.
	VisitLarge(*Large) error
	// Close follows the last component.
	Close() error
}

// VisitorKind gives each task its visitor.
type VisitorKind struct {
	New func(*step.Task) Visitor
	// NodeBytes is the memory that Visit takes for each node of a component.
	NodeBytes func(step.Params) int64
}

// Spare is the memory that a visitor may take beyond its NodeBytes.
func Spare(t *step.Task) int64 { return t.Budget / 8 }

// Request says what to gather.
type Request struct {
	// Cells is a result in the format step.Cells. Its first column names the components.
	Cells *plan.Output
	// KeepCells is for a caller who will read them again.
	KeepCells bool
	// Rule leaves out the edges beyond its thresholds.
	Rule step.Rule
	// Apart is nil, or comes from [ReadApart].
	Apart *plan.Output
}

// ApartInput names the files of --apart.
const ApartInput = "apart"

// ReadApart runs the job that reads the pairs of --apart.
func ReadApart(loop plan.Loop) (*plan.Output, error) {
	return loop.Run(plan.Job{Step: distinctApart, Input: ApartInput, Tune: func(p *step.Params) { p.Rule = step.Rule{} }})
}

// Run runs the jobs whose output a step from [Step] reads.
func Run(loop plan.Loop, r Request) (*plan.Output, error) {
	edges, err := loop.Run(plan.Job{Step: distinctEdges, Tune: func(p *step.Params) { p.Rule = r.Rule }})
	if err != nil {
		return nil, err
	}
	joining := plan.Job{Step: join, Reads: plan.From(r.Cells, edges)}
	if r.Apart != nil {
		joining.Reads = append(joining.Reads, r.Apart)
	}
	if r.KeepCells {
		joining.Keeps = plan.From(r.Cells)
	}
	return loop.Run(joining)
}
