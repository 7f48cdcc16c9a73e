// Package engine says what it takes to run one job. An engine knows no algorithm.
package engine

import (
	"context"
	"fmt"

	"hashtomin/internal/input"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/storage"
)

// Engine runs jobs, one at a time.
type Engine interface {
	// Stage returns the files as this engine's tasks can read them. Copies, if
	// any are needed, go into dir, which does not exist yet.
	Stage(ctx context.Context, files []input.File, dir string) ([]input.File, error)

	// Run leaves two files for each reducer in the job's Output: its records
	// under PartName, and its step.Counters under CountersName.
	//
	// Run first clears whatever an earlier attempt left in the job's Dir or
	// running elsewhere. When ctx ends, it stops the job before it returns.
	Run(ctx context.Context, job Job) error
}

// Job is one run of a step.
type Job struct {
	// Name is unique within a run, such as "003-hash-to-min".
	Name   string
	Step   *step.Step
	Params step.Params

	// Files are the staged inputs of a step that reads edges.
	Files []input.File
	// Parts are the inputs of any other step: all the parts of some earlier jobs.
	Parts []storage.Entry

	// Dir is the job's own directory, which may not exist yet.
	Dir string
	// WholeBudget says that each reducer needs all of Params.TableBudget.
	WholeBudget bool
	// Progress is told how much of the job is done, from 0 to 1, from any goroutine.
	Progress func(done float64)
}

// Output is the directory of the job's parts.
func (j Job) Output() string { return storage.Join(j.Dir, "output") }

// PartName is the name that Hadoop gives to a reducer's output.
func PartName(partition int) string { return fmt.Sprintf("part-%05d", partition) }

// CountersName is the name of the file with a reducer's counters. Hadoop leaves
// a name that starts with an underscore out of the next job's input.
func CountersName(partition int) string { return fmt.Sprintf("_counters-%05d", partition) }
