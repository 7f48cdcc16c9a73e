package plan

import (
	"errors"

	"hashtomin/internal/mapreduce/step"
)

const overflows = "overflows"

// ErrOverflow is how a direct step gives up, before it has written anything.
var ErrOverflow = errors.New("the nodes do not fit in memory")

// OrOverflow turns a function's ErrOverflow into a counter for [TryDirect].
func OrOverflow(function func(*step.Task) error) func(*step.Task) error {
	return func(t *step.Task) error {
		t.Counters.Add(overflows, 0)
		err := function(t)
		if errors.Is(err, ErrOverflow) {
			t.Counters.Add(overflows, 1)
			return nil
		}
		return err
	}
}

// TryDirect runs a step that turns edges into the result in one task. It
// returns nil if the nodes did not fit, or if the attempt is not worth a job.
//
// In this process a failed attempt is cheap, since it stops when memory is
// full. On a cluster it would send the whole input to one reducer.
func TryDirect(loop Loop, direct *step.Step) (*Output, error) {
	s := loop.Setting()
	if s.Reducers > 1 || !s.Fuses && s.InputBytes > s.TableBudget()/2 {
		return nil, nil
	}
	output, err := loop.Run(Job{Step: direct, Alone: true})
	if err != nil || output.Sum(overflows) > 0 {
		return nil, err
	}
	return output, nil
}
