// Command mapper runs the map half of a step, from standard input to standard output.
package main

import (
	"hashtomin/internal/catalog"
	"hashtomin/internal/mapreduce/task"
)

func main() { task.Main(task.Mapper, catalog.Steps()) }
