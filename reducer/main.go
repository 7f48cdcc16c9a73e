// Command reducer runs the reduce half of a step, from standard input to standard output.
package main

import (
	"hashtomin/internal/catalog"
	"hashtomin/internal/mapreduce/task"
)

func main() { task.Main(task.Reducer, catalog.Steps()) }
