// Package console tells the user, on standard error, how a run goes.
package console

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"al.essio.dev/pkg/shellescape"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"hashtomin/internal/output/stats"
)

const barSteps = 1000

// Console shows a bar on a terminal, and a line for each job elsewhere.
type Console struct {
	Out io.Writer
	// Quiet leaves only warnings; Verbose adds commands.
	Quiet, Verbose bool

	mu  sync.Mutex
	bar *progressbar.ProgressBar
}

// Sayf prints a line, unless Quiet is set.
func (c *Console) Sayf(format string, args ...any) {
	if !c.Quiet {
		c.print(fmt.Sprintf(format, args...))
	}
}

// Warn prints a warning.
func (c *Console) Warn(message string) { c.print("warning: " + message) }

// Trace prints a command, ready to paste, if Verbose is set.
func (c *Console) Trace(argv []string) {
	if c.Verbose {
		c.print("+ " + shellescape.QuoteCommand(argv))
	}
}

func (c *Console) print(line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar != nil {
		_ = c.bar.Clear() // Progress is not worth failing for.
	}
	fmt.Fprintln(c.Out, strings.ToValidUTF8(line, "?"))
}

func (c *Console) onTerminal() bool {
	file, ok := c.Out.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// Started shows the bar of a job.
func (c *Console) Started(job string) {
	if c.Quiet || !c.onTerminal() {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.bar = progressbar.NewOptions(barSteps,
		progressbar.OptionSetWriter(c.Out), progressbar.OptionSetDescription(job), progressbar.OptionSetWidth(24),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetRenderBlankState(true))
}

// Progress moves the bar.
func (c *Console) Progress(done float64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar != nil {
		_ = c.bar.Set(min(int(done*barSteps), barSteps-1))
	}
}

// EndBar wipes the bar, if there is one.
func (c *Console) EndBar() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar != nil {
		_ = c.bar.Clear()
		c.bar = nil
	}
}

// Finished prints a job's line.
func (c *Console) Finished(job stats.Job, resumed bool) {
	c.EndBar()
	if resumed {
		c.Sayf("job %s: done before", job.Name)
	} else if job.ShuffleRecords == 0 {
		c.Sayf("job %s: %s", job.Name, duration(job.Seconds))
	} else {
		c.Sayf("job %s: %s, %s shuffled to %s", job.Name, duration(job.Seconds),
			count(job.ShuffleRecords, "record"), count(int64(job.Reducers), "reducer"))
	}
}
