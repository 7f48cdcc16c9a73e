package offheap

import "golang.org/x/sys/unix"

const hugePage = 2 << 20

// preferHugePages makes random access and first touches much cheaper. The
// start is left out, so that a little data in a large array stays little.
func preferHugePages(memory []byte) {
	if len(memory) >= 4*hugePage {
		_ = unix.Madvise(memory[hugePage/2:], unix.MADV_HUGEPAGE) // Only advice.
	}
}
