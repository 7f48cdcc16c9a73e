# A node is a DataNode and a NodeManager, with ports, directories and settings of
# their own. Those of node 2 are called datanode2, conf2 and so on; those of
# node 1 have no number. Sourced by hadoop.sh.
# shellcheck shell=bash disable=SC2154

# count_nodes sets $nodes and $daemons from what the cluster was last started with.
count_nodes() {
	nodes=1
	[[ ! -f $state/nodes ]] || nodes=$(<"$state/nodes")
	daemons=(namenode datanode resourcemanager nodemanager historyserver)
	local node
	for ((node = 2; node <= nodes; node++)); do
		daemons+=("datanode$node" "nodemanager$node")
	done
}

resize() {
	[[ $1 == [1-5] ]] || die "--nodes takes a number from 1 to 5"
	(($1 != nodes)) || return 0
	local daemon
	for daemon in "${daemons[@]}"; do
		! running "$daemon" || die "the cluster is running with --nodes $nodes; stop it first"
	done
	(($1 > nodes)) || die "HDFS may have blocks on any of its $nodes nodes; delete $state to start with fewer"
	mkdir -p "$state"
	echo "$1" >"$state/nodes"
	count_nodes
}

# node_number DAEMON prints what follows the daemon's kind in its name.
node_number() { echo "${1//[^0-9]/}"; }

# port_offset [NUMBER] prints how far a node's ports lie beyond the first node's.
port_offset() { echo $((20 * (${1:-1} - 1))); }
