package hadoop

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
)

// Where distributions keep the jar, seen from a Hadoop home.
var jarDirs = []string{
	"share/hadoop/tools/lib",         // Apache's tarball
	"libexec/share/hadoop/tools/lib", // Homebrew
	"../hadoop-mapreduce",            // Bigtop, EMR, HDP
	"lib/hadoop-mapreduce",           // /usr, a Cloudera parcel
	".",
}

var usualHomes = []string{"/usr/lib/hadoop", "/usr/hdp/current/hadoop-mapreduce-client", "/opt/cloudera/parcels/CDH"}

var (
	streamingJar = regexp.MustCompile(`^hadoop-streaming.*\.jar$`)
	sideJar      = regexp.MustCompile(`-(sources|tests?|javadoc)\b`)
)

// FindStreamingJar returns the absolute path of the explicit jar if one is
// given, else of the one that was installed with the hadoop command.
func FindStreamingJar(explicit, hadoop string) (string, error) {
	if explicit != "" {
		if _, err := os.Stat(explicit); err != nil {
			return "", fmt.Errorf("--streaming-jar: %w", err)
		}
		return filepath.Abs(explicit)
	}
	if target, err := filepath.EvalSymlinks(hadoop); err == nil {
		hadoop = target
	}
	homes := []string{filepath.Dir(filepath.Dir(hadoop)), os.Getenv("HADOOP_MAPRED_HOME"), os.Getenv("HADOOP_HOME")}
	for _, home := range append(homes, usualHomes...) {
		if jar := jarUnder(home); jar != "" {
			return filepath.Abs(jar)
		}
	}
	return "", errors.New("no hadoop-streaming jar near the hadoop command or under HADOOP_HOME; name one with --streaming-jar")
}

func jarUnder(home string) string {
	if home == "" {
		return ""
	}
	for _, dir := range jarDirs {
		entries, _ := os.ReadDir(filepath.Join(home, dir)) // Most of these do not exist.
		for _, entry := range entries {
			if streamingJar.MatchString(entry.Name()) && !sideJar.MatchString(entry.Name()) {
				return filepath.Join(home, dir, entry.Name())
			}
		}
	}
	return ""
}
