// Package release has only tests. They hold today's programs to what release
// 0.1.0 promised: additions pass, changes and removals fail.
//
// All that they expect was written by that release's own programs, through
// testdata/record.sh. Never edit it to make a test pass.
package release
