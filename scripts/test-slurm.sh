#!/bin/bash
# Runs four shards under a real one-node Slurm, kills and requeues one of them part-way, and checks
# that the merged stores give the bytes of a single run.
#
#     apt-get install --no-install-recommends slurmctld slurmd slurm-client munge iproute2
#     sudo scripts/test-slurm.sh target/release/findcurves [LEVELS]
#
# munge and Slurm run from a temporary folder, in namespaces of their own: they see no network but
# loopback, and cannot outlive the script.
set -euo pipefail

if [[ $# -lt 1 || $EUID -ne 0 ]]; then
    echo "usage, as root: test-slurm.sh BINARY [LEVELS]" >&2
    exit 2
fi
if [[ $$ -ne 1 ]]; then
    exec unshare --net --uts --pid --mount-proc --kill-child bash "$0" "$@"
fi

FINDCURVES=$(realpath "$1")
levels=${2:-1..5000}
array_script=$(realpath "$(dirname "$0")/slurm-array.sh")
work=$(mktemp -d)
export FINDCURVES SLURM_CONF=$work/slurm.conf
cd "$work"

daemons=()
finish() {
    local status=$?
    [[ $status -eq 0 ]] || tail -n 15 ./*.log ./*.out >&2 || true
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$work"
    exit "$status"
}
trap finish EXIT
trap 'exit 1' INT TERM

# await SECONDS WHAT COMMAND...
await() {
    local deadline=$((SECONDS + $1))
    until "${@:3}" >/dev/null 2>&1; do
        ((SECONDS < deadline)) || { echo "gave up waiting for $2" >&2; exit 1; }
        sleep 0.1
    done
}

start_slurm() {
    hostname localhost
    ip link set lo up
    # Slurm resolves no IPv4 name on a host whose only address is 127.0.0.1.
    ip address add 127.0.0.2/8 dev lo
    chmod 755 .
    mkdir state spool
    (umask 077 && head -c 128 /dev/urandom >munge.key)
    munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
        --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" 2>munge.log &
    daemons+=($!)
    await 30 munge test -S munge.socket

    cat >slurm.conf <<CONF
ClusterName=findcurves
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket,cred_expire=5
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=localhost Default=YES MaxTime=INFINITE State=UP
CONF
    echo "CgroupPlugin=cgroup/v1" >cgroup.conf
    slurmctld -D >slurmctld.log 2>&1 &
    daemons+=($!)
    slurmd -D >slurmd.log 2>&1 &
    daemons+=($!)
    await 60 "the node" node_is_idle
}

node_is_idle() { [[ $(sinfo --noheader --format=%T) == idle ]]; }
queue_is_empty() { local jobs; jobs=$(squeue --noheader) && [[ -z $jobs ]]; }
has_started() { [[ $(wc -l <"shards/$1.count") -ge 50 ]]; }

start_slurm
job=$(sbatch --parsable --array=1-4 --output=%a.out "$array_script" "$levels" 4 shards)

# Frozen first, so that it cannot finish, and then killed with no chance to tidy up.
await 120 "shard 1 to get under way" has_started 1
victim=$(pgrep --full -- "--shard 1/4")
kill -STOP "$victim"
echo "killing shard 1 after level $(tail -n 1 shards/1.count | cut -d ' ' -f 1)"
scontrol requeue "${job}_1"
kill -KILL "$victim" 2>/dev/null || true

# The warning that comes before the time limit, on which a task requeues itself.
await 600 "shard 3 to get under way" has_started 3
kill -STOP "$(pgrep --full -- "--shard 3/4")"
scancel --batch --signal=USR1 "${job}_3"

await 3600 "the shards" queue_is_empty
grep "attempt 2" 1.out
grep "attempt 2" 3.out
[[ $(cat ./?.out | grep -c "is complete") -eq 4 ]]

"$FINDCURVES" store merge shards/*.db --store merged.db --expect "$levels"
"$FINDCURVES" store verify --store merged.db
"$FINDCURVES" "$levels" --format json --store merged.db >merged.json
"$FINDCURVES" "$levels" --format json --no-store >single.json
cmp merged.json single.json
echo "ok: the four shards merge to the $(wc -l <single.json) lines of a single run"
