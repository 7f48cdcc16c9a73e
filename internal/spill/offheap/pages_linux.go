package offheap

import "golang.org/x/sys/unix"

// preferHugePages makes random access and first touches much cheaper. The
// start is left out, so that a little data in a large array stays little.
func preferHugePages(memory []byte) {
	if len(memory) >= 4*hugePage {
		_ = unix.Madvise(memory[hugePage/2:], unix.MADV_HUGEPAGE) // Only advice.
	}
}

// Populate has the system provide a page now. It changes no byte.
func (p Page) Populate() {
	if len(p) > 0 {
		_ = unix.Madvise(p, unix.MADV_POPULATE_WRITE) // Only advice.
	}
}
