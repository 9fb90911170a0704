#!/bin/bash
# Runs Sojourn on Slurm: a job array of shards, and a job that merges them when they end.
# If a check is suspect, the merge job submits the second round and merges again.
#
#     scripts/slurm.sh SHARDS FOLDER ARGUMENTS-OF-RUN...
#     scripts/slurm.sh 200 out heavy.yaml --customers 1e11
#
# FOLDER gets the shards, the logs, report.txt and report.json. The same command again runs only
# what is unfinished. docs/cluster.md has the details.
#
#     SOJOURN        the binary (default: sojourn, on the PATH)
#     SOJOURN_CPUS   the cores of each task (default: 1)
#     SOJOURN_MERGE  more flags for merge, such as --strict
#     SBATCH_*       as ever: SBATCH_TIMELIMIT, SBATCH_PARTITION, SBATCH_ACCOUNT, ...
set -euo pipefail

sojourn=${SOJOURN:-sojourn}

# submit ROUND ARGUMENTS... queues one round, and its merge.
submit() {
  local round=$1 array merge
  shift
  array=$(sbatch --parsable --job-name=sojourn-shard --array="1-$shards" --cpus-per-task="${SOJOURN_CPUS:-1}" \
    --requeue --open-mode=append --output="$folder/logs/round$round-%a.log" \
    "$0" --as-task "$round" "$shards" "$folder" "$@")
  array=${array%%;*}
  # With afterany the merge runs even if a task failed, and names the shards that are missing.
  merge=$(sbatch --parsable --job-name=sojourn-merge --dependency="afterany:$array" \
    --output="$folder/logs/round$round-merge.log" \
    "$0" --as-merge "$round" "$shards" "$folder" "$@")
  echo "round $round: array job $array, merge job ${merge%%;*}"
}

# With exec, Slurm's signal reaches sojourn, which then saves its progress.
task() {
  exec "$sojourn" run "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --round "$round" \
    --workers "${SLURM_CPUS_PER_TASK:-1}" --out "$folder/round$round-$SLURM_ARRAY_TASK_ID.shard"
}

merge() {
  local files=("$folder"/round[1-"$round"]-*.shard) flags messages status=0
  local retest='--shard I/[0-9]+ --round 2( --only ([-0-9,]+))? --out'
  read -ra flags <<<"${SOJOURN_MERGE:-}"
  messages=$("$sojourn" merge "${files[@]}" "${flags[@]}" --out "$folder/report.txt" --out "$folder/report.json" 2>&1) || status=$?
  echo "$messages"
  if [[ $round == 1 && $messages =~ $retest ]]; then
    rm "$folder/report.txt" "$folder/report.json" # These are not yet the verdict.
    submit 2 "$@" ${BASH_REMATCH[2]:+--only "${BASH_REMATCH[2]}"}
  else
    return "$status"
  fi
}

case ${1:-} in
--as-task | --as-merge)
  job=${1#--as-} round=$2 shards=$3 folder=$4
  shift 4
  "$job" "$@"
  ;;
*)
  if [[ $# -lt 3 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 SHARDS FOLDER ARGUMENTS-OF-RUN..." >&2
    exit 2
  fi
  shards=$1 folder=$2
  shift 2
  # Find bad input now, not after a wait in the queue.
  "$sojourn" solve "$@" >/dev/null
  mkdir -p "$folder/logs"
  submit 1 "$@"
  ;;
esac
