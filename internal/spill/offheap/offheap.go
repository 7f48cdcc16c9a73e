// Package offheap allocates large arrays outside Go's heap.
//
// A page costs nothing until it is touched, so an array can be made at its
// greatest size and never copied; and Free gives the memory back at once. That
// is what keeps resident memory close to a budget.
package offheap

import (
	"fmt"
	"unsafe"

	"golang.org/x/sys/unix"
)

// smallest is the size in bytes below which the heap serves better.
const smallest = 256 << 10

// Make returns n zeroed elements, which must hold no pointers.
// Like make, it panics when there is no memory to be had.
func Make[T any](n int) []T {
	size := n * int(unsafe.Sizeof(*new(T)))
	if size < smallest {
		return make([]T, n)
	}
	memory, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON|unix.MAP_NORESERVE)
	if err != nil {
		panic(fmt.Errorf("the system refused %d MiB of memory (%w); lower --memory", size>>20, err))
	}
	preferHugePages(memory)
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), n)
}

// Free releases an array from Make, of any length but with its first capacity,
// and sets it to nil.
func Free[T any](array *[]T) {
	if size := cap(*array) * int(unsafe.Sizeof(*new(T))); size >= smallest {
		_ = unix.Munmap(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(*array))), size)) // It fails only for foreign memory.
	}
	*array = nil
}
