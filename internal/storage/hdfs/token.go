package hdfs

import (
	"fmt"
	"net"
	"slices"

	"github.com/colinmarc/hdfs/v2"

	"hashtomin/internal/storage"
)

// readToken picks from a job's tokens the one that hdfs://authority issued. Hadoop
// files it under the nameservice, or under the NameNode's host name or IP address.
func readToken(file, authority string) (*hdfs.Token, error) {
	credentials, err := hdfs.LoadCredentialsFile(file)
	if err != nil {
		return nil, storage.Unreachable(err)
	}
	services := []string{authority, "ha-hdfs:" + authority}
	if host, port, err := net.SplitHostPort(authority); err == nil {
		addresses, _ := net.LookupHost(host) // Connecting will report a host that is unknown.
		for _, address := range addresses {
			services = append(services, net.JoinHostPort(address, port))
		}
	}
	for _, token := range credentials.Tokens {
		if token.Kind == hdfs.HDFSDelegationTokenKind && slices.Contains(services, token.Service) {
			return token, nil
		}
	}
	return nil, fmt.Errorf("the job has no token for hdfs://%s", authority)
}
