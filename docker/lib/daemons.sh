# Starts, probes and stops single daemons. Sourced by hadoop.sh.
# shellcheck shell=bash disable=SC2154

# The mark on a daemon's command line tells it from a stranger that got its old pid.
mark() { echo "-Dhashtomin.daemon=$state/$1"; }

running() {
	[[ -f $state/$1.pid && $(ps -ww -o args= -p "$(<"$state/$1.pid")") == *"$(mark "$1") "* ]]
}

listening() { (: <>"/dev/tcp/127.0.0.1/$((port + $1))") 2>/dev/null; }

# reports PORT_OFFSET BEAN PATTERN looks at a daemon's metrics, which costs no JVM.
reports() {
	[[ $(curl --silent --noproxy '*' --max-time 5 "http://127.0.0.1:$((port + $1))/jmx?qry=Hadoop:$2") == *$3* ]]
}

ready() {
	local offset
	offset=$(port_offset "$(node_number "$1")")
	case $1 in
	namenode) reports 1 service=NameNode,name=FSNamesystemState '"Operational"' ;;
	datanode*) listening $((offset + 2)) && reports 1 service=NameNode,name=NameNodeInfo "localhost:$((port + offset + 2))" ;;
	resourcemanager) listening 5 ;;
	nodemanager*) listening $((offset + 10)) && reports 9 service=ResourceManager,name=RMNMInfo "localhost:$((port + offset + 10))" ;;
	historyserver) listening 14 ;;
	esac
}

launch() {
	local daemon=$1 number program first_port library=
	! running "$daemon" || return 0
	number=$(node_number "$daemon")
	case ${daemon%"$number"} in
	namenode) program=hdfs first_port=0 ;;
	datanode) program=hdfs first_port=2 ;;
	resourcemanager) program=yarn first_port=5 ;;
	nodemanager) program=yarn first_port=10 library=$preload ;;
	historyserver) program=mapred first_port=14 ;;
	esac
	first_port=$((first_port + $(port_offset "$number")))
	! listening "$first_port" || die "port $((port + first_port)) is taken; choose others with HASHTOMIN_HADOOP_PORT"
	(
		set -m # Its own process group, out of reach of the caller's Ctrl-C.
		cd "$state" || exit
		HADOOP_OPTS="$(mark "$daemon") -Xmx768m ${HADOOP_OPTS-}" HADOOP_CONF_DIR=$conf$number LD_PRELOAD=$library \
			nohup "$home/bin/$program" "${daemon%"$number"}" </dev/null >>"logs/$daemon.log" 2>&1 &
		echo $! >"$daemon.pid"
	)
}

await() {
	local daemon deadline=$((SECONDS + 180))
	for daemon; do
		until ready "$daemon"; do
			if ! kill -0 "$(<"$state/$daemon.pid")" 2>/dev/null || ((SECONDS > deadline)); then
				tail -n 20 "$state/logs/$daemon.log" >&2
				die "$daemon did not come up; see $state/logs/$daemon.log"
			fi
			sleep 0.3
		done
	done
}

halt() {
	local daemon deadline=$((SECONDS + 30))
	for daemon; do
		! running "$daemon" || kill "$(<"$state/$daemon.pid")"
	done
	for daemon; do
		while running "$daemon"; do
			((SECONDS < deadline)) || kill -KILL "$(<"$state/$daemon.pid")" || true
			sleep 0.1
		done
		rm -f "$state/$daemon.pid"
	done
}
