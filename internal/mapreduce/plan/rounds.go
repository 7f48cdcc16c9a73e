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
func (t *Rounds) Round(loop Loop, round *step.Step, tune func(*step.Params)) (err error) {
	job := Job{Step: round, Reads: From(t.State), Round: true}
	setAside := 2*t.State.Sum(FinishedNodes) >= t.State.Sum(step.OutputRecords)
	if setAside {
		job.Keeps, t.aside = job.Reads, append(t.aside, t.State)
	}
	job.Tune = func(p *step.Params) {
		if p.SetAside = setAside; tune != nil {
			tune(p)
		}
	}
	t.State, err = loop.Run(job)
	return err
}

// Finish runs the job that holds so many nodes of the state in one task.
func (t *Rounds) Finish(loop Loop, finish *step.Step, nodes int64) (*Output, error) {
	state := From(t.State)
	return loop.Run(Job{Step: finish, Reads: state, Keeps: state, Alone: true, Tune: func(p *step.Params) { p.Nodes = nodes }})
}

// Export runs the job that reads the state, all that was set aside, and more.
func (t *Rounds) Export(loop Loop, export *step.Step, more ...*Output) (*Output, error) {
	return loop.Run(Job{
		Step:  export,
		Reads: slices.Concat(t.aside, From(t.State), more),
		Tune:  func(p *step.Params) { p.LiveJob = t.State.Job },
	})
}
