#!/bin/bash
# One shard of a range of conductors, as a task of a Slurm job array:
#
#     sbatch --array=1-64 --cpus-per-task=8 --mem=16G --time=12:00:00 \
#         scripts/slurm-array.sh 500001..600000 64 shards
#
# Task I writes FOLDER/I.db. If it is killed, pre-empted or submitted again, it goes on from the
# levels that are in that store; shortly before its time limit it requeues itself. $FINDCURVES
# names the binary, if that is not on the path. docs/clusters.md says how to join the shards.
#
#SBATCH --job-name=findcurves
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -euo pipefail

if [[ $# -lt 3 || -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
    echo "usage: sbatch --array=1-SHARDS slurm-array.sh LEVELS SHARDS FOLDER [OPTION...]" >&2
    exit 2
fi
# SHARDS is not taken from the size of the array, so that a few tasks can be submitted again.
levels=$1 shards=$2 folder=$3
shift 3
shard=$SLURM_ARRAY_TASK_ID
mkdir -p "$folder"
echo "shard $shard/$shards of $levels on $HOSTNAME, attempt $((${SLURM_RESTART_COUNT:-0} + 1))"

trap 'scontrol requeue "${SLURM_ARRAY_JOB_ID}_$shard"' USR1

# In the background, since bash handles a signal only while it is in `wait`.
"${FINDCURVES:-findcurves}" "$levels" --shard "$shard/$shards" --store "$folder/$shard.db" \
    --threads "${SLURM_CPUS_PER_TASK:-1}" --format count "$@" >"$folder/$shard.count" &
wait $!
echo "shard $shard/$shards is complete"
