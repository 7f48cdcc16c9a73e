package task

import (
	"cmp"
	"io"

	"hashtomin/internal/mapreduce/shuffle"
	"hashtomin/internal/mapreduce/step"
)

// send runs a mapper, and writes its records as the job's shuffle carries them.
func send(params step.Params, out io.Writer, mapper func(records io.Writer) (*step.Counters, error)) (*step.Counters, error) {
	if params.Shuffle != step.Blocks {
		return mapper(out)
	}
	packer := shuffle.NewPacker(out, params.Reducers, params.Memory/16)
	counters, err := mapper(packer)
	return counters, cmp.Or(err, packer.Close())
}

// receive returns a reducer's records, in order if its step needs that.
func (h half) receive(params step.Params, place step.Place) io.ReadCloser {
	if params.Shuffle != step.Blocks {
		return io.NopCloser(h.stdin)
	}
	records := shuffle.Unpack(h.stdin, place.Partition, params.Reducers)
	if h.step.AnyOrder {
		return io.NopCloser(records)
	}
	return shuffle.Sort(records, params.SortBudget(), place.Scratch)
}
