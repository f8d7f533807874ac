#!/usr/bin/env bash
# Solve a folder of models on one node: sbatch batch.sbatch MODELS RESULTS
# If the job runs out of time, submit it again: it goes on where it stopped.
#SBATCH --job-name=presolve
#SBATCH --cpus-per-task=16
#SBATCH --mem-per-cpu=4G
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

exec galahad-presolve batch "$1" -o "$2" --time-limit 10m --memory-limit 3500M
