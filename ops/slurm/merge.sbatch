#!/usr/bin/env bash
#SBATCH --job-name=hidadb-merge
#SBATCH --output=merge.log
#SBATCH --open-mode=append
#SBATCH --time=4:00:00
#
# Merges the shards that `submit` made, and fails unless the manifest is then complete.
set -euo pipefail

manifest=$1
shards=$2
database=$3

"$HIDADB" merge --db "$database" -- shard-*-of-"$shards".sqlite
"$HIDADB" plan --db "$database" -- "$manifest" | grep ' 0 to do\.$' || {
  echo "Targets are missing: hidadb plan and hidadb status say which, and why." >&2
  exit 1
}
