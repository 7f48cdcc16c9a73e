//go:build amd64 || arm64

package forest

import "unsafe"

// prefetch asks for a cache line. Unlike a load, it does not hold up the work
// that follows, and Go offers it only in assembly.
//
//go:noescape
func prefetch(address unsafe.Pointer)
