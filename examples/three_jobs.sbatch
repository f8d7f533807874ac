#!/usr/bin/env bash
# Reduce, solve and restore one model as three jobs, each with resources of its own:
#   reduce=$(sbatch --parsable three_jobs.sbatch reduce MODEL WORK)
#   solve=$(sbatch --parsable -d "afterok:$reduce" --mem=64G three_jobs.sbatch solve MODEL WORK)
#   sbatch -d "afterok:$solve" three_jobs.sbatch restore MODEL WORK
# If a step fails, as reduce does on an infeasible model, the later ones are cancelled.
#SBATCH --job-name=presolve-step
#SBATCH --mem=8G
#SBATCH --time=01:00:00
#SBATCH --kill-on-invalid-dep=yes
set -euo pipefail

step=$1 model=$2 work=$3
mkdir -p "$work"
case $step in
reduce)
    galahad-presolve reduce "$model" -o "$work/reduced.mps" --archive "$work/state.gpz"
    ;;
solve)
    # Any solver will do, such as: gurobi_cl ResultFile="$work/reduced.sol" "$work/reduced.mps"
    python - "$work" <<'PYTHON'
import sys
import highspy

highs = highspy.Highs()
if highs.readModel(f"{sys.argv[1]}/reduced.mps") == highspy.HighsStatus.kError:
    sys.exit(1)
highs.run()
highs.writeSolution(f"{sys.argv[1]}/reduced.sol", 0)
PYTHON
    ;;
restore)
    galahad-presolve restore "$work/state.gpz" "$work/reduced.sol" -o "$work/solution.csv"
    ;;
*)
    echo "the step must be reduce, solve or restore, not $step" >&2
    exit 2
    ;;
esac
