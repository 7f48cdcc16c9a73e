package graph

import (
	"errors"
	"io"
	"sync"

	"hashtomin/internal/graph/parallel"
)

// Visitor works on one batch, while other threads work on others. Turn is the
// batch's place in the input, from 0, for a [parallel.Turns].
type Visitor func(thread int, turn int64, batch *Batch) error

// ParallelEdges can read and parse each batch on the thread that visits it, so
// that the batch stays in one core's cache.
type ParallelEdges interface {
	Edges
	// Visit is the function [Visit]. It takes the place of all calls of Next.
	Visit(threads int, visit Visitor) error
}

// Visit hands each batch to one of several threads, until the first error. A
// batch is visited only if all before it are.
func Visit(edges Edges, threads int, visit Visitor) error {
	if capable, ok := edges.(ParallelEdges); ok && threads > 1 {
		return capable.Visit(threads, visit)
	}
	s := sharedEdges{edges: edges, copies: threads > 1}
	parallel.Run(threads, func(thread int) {
		var own Batch
		for batch, turn := s.next(&own); batch != nil; batch, turn = s.next(&own) {
			if err := visit(thread, turn, batch); err != nil {
				s.stop(err)
			}
		}
	})
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// sharedEdges lets threads call Next one at a time.
type sharedEdges struct {
	edges  Edges
	copies bool

	mutex sync.Mutex
	turns int64
	err   error
}

// next returns nil at the end. It copies a batch to own, where another thread's call would overwrite it.
func (s *sharedEdges) next(own *Batch) (batch *Batch, turn int64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.err == nil {
		batch, s.err = s.edges.Next()
	}
	if s.err != nil {
		return nil, 0
	}
	if s.copies {
		own.Ends = append(own.Ends[:0], batch.Ends...)
		own.Weights = append(own.Weights[:0], batch.Weights...)
		own.Links = append(own.Links[:0], batch.Links...)
		own.Text = append(own.Text[:0], batch.Text...)
		batch = own
	}
	s.turns++
	return batch, s.turns - 1
}

func (s *sharedEdges) stop(err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.err == nil || errors.Is(s.err, io.EOF) {
		s.err = err
	}
}
