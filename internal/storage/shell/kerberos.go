package shell

import (
	"fmt"
	"regexp"
)

var shortNameLine = regexp.MustCompile(`(?m)^Name: \S+ to (\S+)$`)

// ShortName returns the user name that the site's auth_to_local rules give a
// Kerberos principal. The rules hold Java's regular expressions, so Hadoop applies them.
func (f FS) ShortName(principal string) (string, error) {
	hadoop, err := FindHadoop(f.HadoopBin)
	if err != nil {
		return "", err
	}
	f.Program = []string{hadoop, "org.apache.hadoop.security.HadoopKerberosName"}
	kerbname, err := f.uncheckedCommand("kerbname", principal, principal)
	if err != nil {
		return "", err
	}
	output, exit := kerbname.Output()
	if exit != nil {
		return "", kerbname.explain(exit)
	}
	match := shortNameLine.FindSubmatch(output)
	if match == nil {
		return "", fmt.Errorf("`hadoop kerbname %s` printed no name", principal)
	}
	return string(match[1]), nil
}
