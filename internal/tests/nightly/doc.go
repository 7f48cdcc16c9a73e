// Package nightly plays a month of nightly runs through the real binaries, and
// compares each with a plain model that shares no code with them.
package nightly
