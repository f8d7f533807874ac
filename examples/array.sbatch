#!/usr/bin/env bash
# Share a folder of models among the tasks of a job array: sbatch array.sbatch MODELS RESULTS
# To resume, submit the whole array again: its size decides which task gets which model.
#SBATCH --job-name=presolve-array
#SBATCH --array=0-9
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=4G
#SBATCH --time=01:00:00
set -euo pipefail

exec galahad-presolve batch "$1" -o "$2" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
