package plan

import (
	"slices"

	"hashtomin/internal/mapreduce/step"
)

// FinishedNodes counts the records of a job's output that only the export needs.
const FinishedNodes = "finished_nodes"

// Rounds follows a chain of rounds in which nodes get finished.
//
// While they are few, finished nodes travel on with the state. Once they are
// half of a job's output they are set aside: that output is kept, and only the
// export reads them again. So neither the shuffle nor the disk more than doubles.
type Rounds struct {
	// State is the output of the last round.
	State *Output
	aside []*Output
}

// Round runs the next round. Tune may be nil.
func (r *Rounds) Round(loop Loop, round *step.Step, tune func(*step.Params)) (err error) {
	job := Job{Step: round, Reads: From(r.State), Round: true}
	setAside := 2*r.State.Sum(FinishedNodes) >= r.State.Sum(step.OutputRecords)
	if setAside {
		job.Keeps, r.aside = job.Reads, append(r.aside, r.State)
	}
	job.Tune = func(p *step.Params) {
		p.SetAside = setAside
		if tune != nil {
			tune(p)
		}
	}
	r.State, err = loop.Run(job)
	return err
}

// HasSetAside reports whether the export will read more than the state.
func (r *Rounds) HasSetAside() bool { return len(r.aside) > 0 }

// Finish runs the job that holds so many nodes of the state in one task.
func (r *Rounds) Finish(loop Loop, finish *step.Step, nodes int64) (*Output, error) {
	state := From(r.State)
	return loop.Run(Job{Step: finish, Reads: state, Keeps: state, Alone: true, Tune: func(p *step.Params) { p.Nodes = nodes }})
}

// Export runs the job that reads the state, all that was set aside, and more.
func (r *Rounds) Export(loop Loop, export *step.Step, more ...*Output) (*Output, error) {
	return loop.Run(Job{
		Step:  export,
		Reads: slices.Concat(r.aside, From(r.State), more),
		Tune:  func(p *step.Params) { p.LiveJob = r.State.Job },
	})
}

// FinishInExport runs an export of the state alone, with as many reducers as
// wrote that. Each of them holds so many nodes.
func (r *Rounds) FinishInExport(loop Loop, export *step.Step, nodes int64) (*Output, error) {
	return loop.Run(Job{
		Step: export, Reads: From(r.State), WholeBudget: true,
		Tune: func(p *step.Params) { p.Reducers, p.Nodes = r.State.Reducers, nodes },
	})
}
