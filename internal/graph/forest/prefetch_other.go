//go:build !amd64 && !arm64

package forest

import "unsafe"

func prefetch(unsafe.Pointer) {}
