package hadoop

import "syscall"

// The client dies with a killed driver, before it can submit a job that nobody watches.
func childAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
