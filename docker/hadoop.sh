#!/usr/bin/env bash
# A pseudo-distributed Hadoop on loopback. docs/docker.md is its manual.
set -euo pipefail

usage() {
	cat <<-EOF
		usage: hadoop.sh COMMAND

		  start [DAEMON...]   start what is not running, and wait until it is ready
		  start --nodes N     the same with N DataNodes and N NodeManagers, from now on
		  stop [DAEMON...]    stop this cluster's daemons; its files stay
		  restart DAEMON...   stop, then start
		  status              say how each daemon is; fail unless all are ready
		  env                 print the exports that point clients at the cluster
		  env local           the same for Hadoop's local job runner and local files
		  install             only fetch and build what start needs

		DAEMON is one of: ${daemons[*]}

		HADOOP_HOME                  an installed Hadoop to use instead of Maven's jars
		HADOOP_OPTS                  more options for the JVMs of daemons and containers
		HADOOP_VERSION               the release to fetch ($version)
		HASHTOMIN_HADOOP_PORT        the first port; each node takes 20 ($port)
		HASHTOMIN_HADOOP_STATE       data, settings and logs ($state)
		HASHTOMIN_HADOOP_SETTINGS    a directory of additions to docker/conf/*.settings
	EOF
}

say() { echo "hadoop.sh: $*" >&2; }
die() { say "$@" && exit 1; }
need() { command -v "$1" >/dev/null || die "$1 is needed $2"; }

here=$(cd "$(dirname "$0")" && pwd)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/hashtomin
version=${HADOOP_VERSION:-3.5.0}
port=${HASHTOMIN_HADOOP_PORT:-19000}
state=${HASHTOMIN_HADOOP_STATE:-${XDG_STATE_HOME:-$HOME/.local/state}/hashtomin/hadoop-$version-$port}
[[ $state == /* ]] || state=$PWD/$state
conf=$state/conf
extra=${HASHTOMIN_HADOOP_SETTINGS-}

# A HADOOP_HOME in the cache is left over from `env`, and must not outvote HADOOP_VERSION.
assembled() { [[ -z ${HADOOP_HOME-} || $HADOOP_HOME == "$cache"/* ]]; }
if assembled; then home=$cache/hadoop-$version; else home=$HADOOP_HOME; fi

# shellcheck source-path=SCRIPTDIR
{
	source "$here/lib/install.sh"
	source "$here/lib/archive.sh"
	source "$here/lib/configure.sh"
	source "$here/lib/daemons.sh"
	source "$here/lib/nodes.sh"
}
count_nodes

prepare() {
	# Hadoop pastes these paths into shell commands, XML and comma-separated lists.
	[[ $state$home$cache != *[^[:alnum:]/._+-]* ]] ||
		die "Hadoop needs paths without spaces or punctuation; set HASHTOMIN_HADOOP_STATE and XDG_CACHE_HOME"
	if [[ -z ${JAVA_HOME-} ]]; then
		need java "(version 17) to run Hadoop"
		JAVA_HOME=$(java -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java.home = //p')
	fi
	export JAVA_HOME
	install_hadoop
	[[ -x $home/bin/hadoop ]] || die "HADOOP_HOME is $home, which has no bin/hadoop"
}

format_hdfs() {
	[[ ! -d $state/data/dfs/name/current ]] || return 0
	"$home/bin/hdfs" namenode -format -nonInteractive >"$state/logs/format.log" 2>&1 ||
		die "could not format HDFS; see $state/logs/format.log"
}

# Left to the history server, /tmp would be closed to every other user.
make_directories() {
	[[ ! -f $state/data/has-directories ]] || return 0
	await namenode
	"$home/bin/hadoop" fs -D fs.permissions.umask-mode=000 -mkdir -p /tmp/hadoop-yarn/staging/history /user
	"$home/bin/hadoop" fs -mkdir -p "/user/$(id -un)"
	touch "$state/data/has-directories"
}

start() {
	need curl "to see whether Hadoop is up"
	prepare
	build_loopback
	configure
	export HADOOP_HOME=$home HADOOP_CONF_DIR=$conf
	unset HADOOP_USER_NAME HADOOP_ROOT_LOGGER
	[[ $* != *namenode* ]] || format_hdfs
	local daemon
	for daemon; do
		[[ $daemon != historyserver ]] || make_directories
		launch "$daemon"
	done
	await "$@"
	[[ $* != "${daemons[*]}" ]] || archive_classes
	say "ready: hdfs://localhost:$port, jobs at http://localhost:$((port + 9))"
}

# NodeManagers go first, while they can still end their containers and save their logs.
stop() {
	local daemon managers=()
	for daemon; do
		[[ $daemon != nodemanager* ]] || managers+=("$daemon")
	done
	halt "${managers[@]}"
	halt "$@"
}

status() {
	local daemon health failed=0
	for daemon; do
		health=ready
		if ! running "$daemon"; then
			health=stopped failed=1
		elif ! ready "$daemon"; then
			health="not ready" failed=1
		fi
		printf '%-16s %s\n' "$daemon" "$health"
	done
	return $failed
}

print_env() {
	prepare
	case ${1-} in
	local) conf=$home/etc/hadoop ;;
	'') [[ -f $conf/yarn-site.xml ]] || configure ;;
	*) die "env takes only 'local'" ;;
	esac
	printf 'export %s=%q\n' JAVA_HOME "$JAVA_HOME" HADOOP_HOME "$home" HADOOP_CONF_DIR "$conf"
	# shellcheck disable=SC2016 # The caller's shell expands $PATH.
	printf 'export PATH=%q:"$PATH"\n' "$home/bin"
}

command=${1-}
shift || true
if [[ $command == start && ${1-} == --nodes ]]; then
	resize "${2-}"
	shift 2
fi
case $command in
start | stop | restart | status)
	(($#)) || set -- "${daemons[@]}"
	for daemon; do
		[[ " ${daemons[*]} " == *" $daemon "* ]] || die "no daemon is called '$daemon'; there are: ${daemons[*]}"
	done
	;;
esac
case $command in
start) start "$@" ;;
stop) stop "$@" ;;
restart) stop "$@" && start "$@" ;;
status) status "$@" ;;
env) print_env "$@" ;;
install)
	prepare
	build_loopback
	;;
help | -h | --help) usage ;;
*) usage >&2 && exit 2 ;;
esac
