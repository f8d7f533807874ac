"""Real MPI ranks, real Dask workers, and the sbatch scripts run as shell scripts."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from galahad_presolve.batch import run_batch

from . import troubled
from .samples import COMMAND, ENVIRONMENT, ROOT, outcomes, summary

SEARCH_PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])


@pytest.fixture
def start(tmp_path):
    """Start a script of examples/ as Slurm would, with the checkout's command on its path."""
    program = tmp_path / "galahad-presolve"
    program.write_text(f'#!/bin/sh\nexec {shlex.join(COMMAND)} "$@"\n')
    program.chmod(0o755)

    def start(script, *arguments, **slurm):
        path = os.pathsep.join([str(tmp_path), SEARCH_PATH])
        command = ["bash", ROOT / "examples" / script, *arguments]
        return subprocess.Popen(command, env=ENVIRONMENT | slurm | {"PATH": path})

    return start


def test_mpi(start, models, tmp_path):
    pytest.importorskip("mpi4py")
    if not shutil.which("mpiexec", path=SEARCH_PATH):
        pytest.skip("mpiexec is absent")
    (models / "2.mps").write_text("nonsense")
    assert start("mpi.sbatch", models, tmp_path / "out", SLURM_NTASKS="3").wait(200) == 1
    assert outcomes(tmp_path / "out") == [0, 1, "bad_input", 3, 4]


def test_dask_outlives_a_crash(models, tmp_path):
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, local_directory=tmp_path,
    )  # fmt: skip
    with cluster, distributed.Client(cluster) as client:
        workers = client.run(os.getpid)
        keywords = {"solver": troubled.solver, "options": {"model1": "crash"}}
        run_batch(models, tmp_path / "out", executor=client.get_executor(), **keywords)
        assert client.run(os.getpid) == workers
    assert outcomes(tmp_path / "out") == [0, "crashed", 2, 3, 4]


def test_a_job_array_at_once(start, models, tmp_path):
    slurm = {"SLURM_ARRAY_TASK_COUNT": "2", "SLURM_CPUS_PER_TASK": "1"}
    tasks = [
        start("array.sbatch", models, tmp_path / "out", SLURM_ARRAY_TASK_ID=index, **slurm)
        for index in "01"
    ]
    assert [task.wait(200) for task in tasks] == [0, 0]
    assert sorted(outcomes(tmp_path / "out")) == [0, 1, 2, 3, 4]


def test_one_node(start, models, tmp_path):
    assert start("batch.sbatch", models, tmp_path / "out", SLURM_CPUS_PER_TASK="1").wait(200) == 0
    assert len(summary(tmp_path / "out")) == 5


def test_three_jobs(start, models, tmp_path):
    for step in ("reduce", "solve", "restore"):
        assert start("three_jobs.sbatch", step, models / "4.mps", tmp_path).wait(200) == 0
    objective = (tmp_path / "solution.csv").read_text().splitlines()[1].split(",")[2]
    assert float(objective) == pytest.approx(4)
