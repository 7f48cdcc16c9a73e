// Package site lets a test add to the Hadoop that the environment names, for
// the test's own clients and their jobs: settings, or an object store.
package site

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// Configure points HADOOP_CONF_DIR at a copy of itself, in which one file has further settings.
func Configure(t *testing.T, name string, settings map[string]string) {
	conf := t.TempDir()
	require.NoError(t, os.CopyFS(conf, os.DirFS(os.Getenv("HADOOP_CONF_DIR"))), `no cluster: run eval "$(./run.sh hadoop env)"`)
	file := filepath.Join(conf, name)
	text, err := os.ReadFile(file)
	require.NoError(t, err)
	text, _, _ = bytes.Cut(text, []byte("</configuration>"))
	for name, value := range settings {
		text = fmt.Appendf(text, "<property><name>%s</name><value>%s</value></property>\n", name, value)
	}
	require.NoError(t, os.WriteFile(file, append(text, "</configuration>\n"...), 0o600))
	t.Setenv("HADOOP_CONF_DIR", conf)
}
