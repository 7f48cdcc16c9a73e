// Package conformance has only tests. They hold every algorithm, on every
// engine, to an oracle that shares no code with them.
//
// The engines local and pipe always run. The build tag hadoop adds Hadoop's
// local job runner, and YARN with HDFS.
package conformance
