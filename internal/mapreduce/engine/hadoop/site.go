package hadoop

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// Site is what the hadoop command knows of its installation, without asking the cluster.
type Site struct {
	Version string
	// Framework is "yarn", or "local" for the local job runner.
	Framework string
	// LimitsAddresses says that YARN checks virtual memory. Nodes may have other settings.
	LimitsAddresses bool
}

// IgnoresKeytab reports whether the hadoop command may be too old to log in from KRB5KEYTAB.
func (s Site) IgnoresKeytab() bool {
	return strings.HasPrefix(s.Version, "2.") || strings.HasPrefix(s.Version, "3.0.")
}

// Site asks the hadoop command, which alone knows every file and default that counts.
func (e *Engine) Site(ctx context.Context) (site Site, err error) {
	err = e.tool(ctx, func(line string) {
		if m := versionLine.FindStringSubmatch(line); m != nil {
			site.Version = m[1]
		}
	}, "version")
	if err == nil && site.Version == "" {
		err = errors.New("it printed no version")
	}
	if err != nil {
		return site, fmt.Errorf("`%s version`: %w", e.hadoop, err)
	}
	site.Framework, err = e.setting(ctx, "mapreduce.framework.name")
	if err != nil || site.Framework != "yarn" {
		return site, err
	}
	checked, err := e.setting(ctx, "yarn.nodemanager.vmem-check-enabled")
	if err != nil || strings.EqualFold(checked, "false") {
		return site, err
	}
	// While this is on, as it is by default, nodes leave all limits to cgroups.
	enforced, _ := e.setting(ctx, "yarn.nodemanager.resource.memory.enforced") // Older releases lack it.
	site.LimitsAddresses = !strings.EqualFold(enforced, "true")
	return site, ctx.Err()
}

// setting runs `hdfs getconf`, for a value of one word.
func (c client) setting(ctx context.Context, key string) (value string, err error) {
	if value, found := c.user[key]; found {
		return value, nil
	}
	err = c.tool(ctx, func(line string) {
		if valueLine.MatchString(line) {
			value = line
		}
	}, "org.apache.hadoop.hdfs.tools.GetConf", "-confKey", key)
	if err != nil {
		return "", fmt.Errorf("cannot read the setting %s: %w", key, err)
	}
	return value, nil
}
