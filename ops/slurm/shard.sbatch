#!/usr/bin/env bash
#SBATCH --job-name=hidadb-shard
#SBATCH --output=shard-%a.log
#SBATCH --open-mode=append
#SBATCH --time=4:00:00
#SBATCH --requeue
#
# One task of the array that `submit` makes. It writes a file of its own, since SQLite's WAL mode
# cannot be shared between machines.
set -euo pipefail

manifest=$1
shards=$2
max_restarts=50

options=(--shard "$SLURM_ARRAY_TASK_ID/$shards" --db "shard-$SLURM_ARRAY_TASK_ID-of-$shards.sqlite")
options+=(--jobs "$SLURM_CPUS_ON_NODE" --time-limit "${TIME_LIMIT:-230m}")
megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * SLURM_CPUS_ON_NODE))}
if ((megabytes > 0)); then
  options+=(--memory "$((megabytes * 3 / 4))M")
fi

# On a file system without locks, a task that was killed on another node has left its claim.
if ((${SLURM_RESTART_COUNT:-0} > 0)); then
  rm -f "shard-$SLURM_ARRAY_TASK_ID-of-$shards.sqlite-lock"
fi

# Slurm's own signal means that the job is cancelled or already requeued.
trap 'exit 3' TERM
status=0
"$HIDADB" run "${options[@]}" -- "$manifest" || status=$?
if ((status == 3 && ${SLURM_RESTART_COUNT:-0} < max_restarts)); then
  scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
