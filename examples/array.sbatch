#!/usr/bin/env bash
# Share a folder of models among the tasks of a job array: sbatch array.sbatch MODELS RESULTS
# To resume, submit it again. For only some tasks, also give the size of the first array:
#   sbatch --array=3,7 array.sbatch MODELS RESULTS 10
# A task's exit code tells of its own models. `galahad-presolve summary RESULTS` tells of all.
#SBATCH --job-name=presolve-array
#SBATCH --array=0-9
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=4G
#SBATCH --time=01:00:00
set -euo pipefail

shards=${3:-$SLURM_ARRAY_TASK_COUNT}
exec galahad-presolve batch "$1" -o "$2" --shard "$SLURM_ARRAY_TASK_ID/$shards"
