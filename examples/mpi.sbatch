#!/usr/bin/env bash
# Solve a folder of models on several nodes: sbatch mpi.sbatch MODELS RESULTS
# It needs the mpi extra, and both folders on a shared file system.
#SBATCH --job-name=presolve-mpi
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=32
#SBATCH --time=02:00:00
set -euo pipefail

exec mpiexec -n "$SLURM_NTASKS" galahad-presolve batch "$1" -o "$2" --mpi --time-limit 10m
