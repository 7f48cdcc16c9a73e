package task

import (
	"io"
	"sync"
	"time"

	"hashtomin/internal/graph"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// half is the map or the reduce function of one step, in one process.
type half struct {
	process
	role Role
	step *step.Step
}

func (h half) readsEdges() bool { return h.role == Mapper && h.step.ReadsEdges }

// call runs the function. It uses edges if it reads edges, and else standard input.
func (h half) call(params step.Params, place step.Place, edges graph.Edges, out io.Writer) (*step.Counters, error) {
	h.limitMemory(params.Memory)
	defer h.keepAlive()()
	place.Budget, place.Threads = params.TableBudget(), 1
	if h.role == Reducer {
		in := h.receive(params, place)
		defer in.Close()
		return h.step.ReduceRecords(params, place, in, out)
	}
	return send(params, out, func(records io.Writer) (*step.Counters, error) {
		if h.readsEdges() {
			return h.step.MapEdges(params, place, edges, records)
		}
		return h.step.MapRecords(params, place, h.stdin, records)
	})
}

// Hadoop kills a task that has been silent for mapreduce.task.timeout: ten
// minutes, unless the site is less patient.
const statusInterval = 20 * time.Second

// keepAlive reports a status now and then until stop is called.
func (h half) keepAlive() (stop func()) {
	started, done := time.Now(), make(chan struct{})
	var reporting sync.WaitGroup
	reporting.Go(func() {
		for ticks := time.Tick(statusInterval); ; {
			select {
			case <-done:
				return
			case <-ticks:
				status := h.step.Name + " has run for " + time.Since(started).Round(time.Second).String()
				_ = streaming.NewReporter(h.stderr).Status(status) // The work matters more than its status.
			}
		}
	})
	return func() {
		close(done)
		reporting.Wait()
	}
}
