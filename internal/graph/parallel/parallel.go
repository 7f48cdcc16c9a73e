// Package parallel spreads one task's work over threads, in ways that leave its
// result the same for any number of them.
package parallel

import (
	"sync"
	"sync/atomic"
)

// Run calls work once on each thread, and waits for all. A panic, such as for
// refused memory, is raised again in the caller.
func Run(threads int, work func(thread int)) {
	if threads <= 1 {
		work(0)
		return
	}
	var running sync.WaitGroup
	var firstPanic atomic.Pointer[any]
	for thread := range threads {
		running.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					firstPanic.CompareAndSwap(nil, &cause)
				}
			}()
			work(thread)
		})
	}
	running.Wait()
	if cause := firstPanic.Load(); cause != nil {
		panic(*cause)
	}
}

// Ranges cuts the numbers below n into ranges of the given length, and calls
// work for each, on whichever thread is free. They start in rising order.
func Ranges(threads, n, length int, work func(thread, from, to int)) {
	var taken atomic.Int64
	Run(min(threads, (n+length-1)/length), func(thread int) {
		for {
			from := int(taken.Add(int64(length))) - length
			if from >= n {
				return
			}
			work(thread, from, min(from+length, n))
		}
	})
}
