// Package review holds the tests of --one-per-source, --apart, --metrics and
// --bridges. They run the real programs, and compare what these write with a
// plain oracle and with Splink.
package review
