package task

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"hashtomin/streaming"
)

const project = "hashtomin "

// signature starts the line with which a task fails, and sets it apart from Hadoop's own.
func signature(role Role) string { return project + string(role) + ": " }

var atRecord = regexp.MustCompile(`^(.*?): record (\d+): (.*)`)

// Complaint returns the error in a line of standard error that says why a task
// died, in its own words or in those of Go's runtime. Any other line gives nil.
func Complaint(line string) error {
	line = strings.TrimSpace(line)
	if strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "fatal error: ") {
		return errors.New(line)
	}
	if !strings.HasPrefix(line, signature(Mapper)) && !strings.HasPrefix(line, signature(Reducer)) {
		return nil
	}
	line = strings.TrimPrefix(line, project)
	// The type tells the driver that an earlier job's output is to blame.
	if m := atRecord.FindStringSubmatch(line); m != nil {
		record, _ := strconv.ParseInt(m[2], 10, 64) // It was printed from an int64.
		return fmt.Errorf("%s: %w", m[1], &streaming.RecordError{Record: record, Err: errors.New(m[3])})
	}
	return errors.New(line)
}
