package parse

import (
	"sync"
)

const (
	// inFlight bounds the buffers: a chunk with its batch takes about 256 KiB.
	inFlight   = 16
	maxParsers = inFlight - 4
)

// parallel has one goroutine cut chunks and several parse them.
type parallel struct {
	source        source
	threads       int
	free, ordered chan *slot
	held          *slot
	stop          chan struct{}
	stopOnce      sync.Once
	running       sync.WaitGroup
}

type slot struct {
	chunk
	parsed chan struct{}
}

func (p *parallel) start() {
	p.stop, p.free, p.ordered = make(chan struct{}), make(chan *slot, inFlight), make(chan *slot, inFlight)
	for range inFlight {
		p.free <- &slot{parsed: make(chan struct{}, 1)}
	}
	unparsed := make(chan *slot, inFlight)
	p.running.Go(func() {
		defer close(unparsed)
		p.cut(unparsed)
	})
	for range min(p.threads, maxParsers) {
		p.running.Go(func() {
			var worker parser
			for s := range unparsed {
				if s.err == nil {
					worker.parse(&s.chunk)
				}
				s.parsed <- struct{}{}
			}
		})
	}
}

func (p *parallel) cut(unparsed chan<- *slot) {
	for s := p.await(); s != nil; s = p.await() {
		s.err = p.source.fill(&s.chunk)
		failed, long := s.err != nil, s.oversized()
		p.ordered <- s
		unparsed <- s
		if failed || long && !p.drain() {
			return
		}
	}
}

// await returns a free slot, or nil once the reader is closed.
func (p *parallel) await() *slot {
	select {
	case s := <-p.free:
		return s
	case <-p.stop:
		return nil
	}
}

// drain waits until every chunk is used up, so that long rows are held one at a time.
func (p *parallel) drain() bool {
	var slots [inFlight]*slot
	for i := range slots {
		slots[i] = p.await()
		if slots[i] == nil {
			return false
		}
	}
	for _, s := range slots {
		p.free <- s
	}
	return true
}

func (p *parallel) take() *chunk {
	if p.stop == nil {
		p.start()
	}
	if p.held != nil {
		p.held.reset()
		p.free <- p.held
	}
	p.held = <-p.ordered
	<-p.held.parsed
	return &p.held.chunk
}

func (p *parallel) Close() error {
	if p.stop != nil {
		p.stopOnce.Do(func() { close(p.stop) })
	}
	p.running.Wait()
	return p.source.Close()
}
