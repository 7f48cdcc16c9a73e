//go:build !linux

package offheap

func preferHugePages([]byte) {}

// Populate does nothing here.
func (Page) Populate() {}
