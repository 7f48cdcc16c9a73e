package step

// Spec is the JSON file that tells the mapper and reducer binaries about a job.
type Spec struct {
	// Version is the driver's; a task of another version refuses to run.
	Version string `json:"version"`
	Params  Params `json:"params"`
}
