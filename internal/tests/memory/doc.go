// Package memory tests the promise of docs/output.md: a process stays within
// 1.25 times --memory plus 32 MiB. It measures the real driver, without the race detector.
package memory
