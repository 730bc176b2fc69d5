import json
import subprocess
import sys
import threading
import time
from pathlib import Path

import psutil
import pytest

import relcore
from relcore import InputError, Solver
from relcore.models.model_file import model_text
from tests.samples import strength_less_load

MODEL = strength_less_load(1)
SCRIPT = """
import json, sys, time
given = json.load(open("input.json"))
open(sys.argv[1] + "/calls", "a").write(".")
{}
print("some log")
print(given["strength"] - given["load"])
"""


def program(folder, extra=""):
    (folder / "solver.py").write_text(SCRIPT.format(extra))
    return [sys.executable, "-S", str(folder / "solver.py"), str(folder)]


def run(solver, samples=24):
    return relcore.simulate(MODEL, method="lhs", samples=samples, solver=solver)


def journalled(folder):
    path = folder / "journal.jsonl"
    return path.read_text().count("\n") if path.exists() else 0


def wait_for(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("it never happened")


def test_a_program_a_template_and_a_function_give_the_formulas_answer(tmp_path):
    (tmp_path / "deck.py").write_text("print({{strength}} - {{ load }})")
    solvers = [
        Solver(program(tmp_path), tmp_path / "a"),
        Solver([sys.executable, "-S", "deck.py"], tmp_path / "b", template=tmp_path / "deck.py"),
        Solver(lambda strength, load: strength - load, tmp_path / "c"),
    ]
    assert [run(solver).pf for solver in solvers] == [run(None).pf] * 3
    assert len(list((tmp_path / "a" / "runs").iterdir())) == 24


@pytest.mark.slow
@pytest.mark.parametrize("mishap", ["sys.exit(3)", "time.sleep(60)", "print('nan'); sys.exit()"])
def test_a_lost_run_is_never_safe(tmp_path, mishap):
    arguments = program(tmp_path, f"if given['strength'] > 160: {mishap}")
    result = run(Solver(arguments, tmp_path, time_limit=3, workers=4))
    assert result.pf > run(None).pf
    assert [(doubt.name, "count as failures" in doubt.message) for doubt in result.doubts] == [("method", True)]


def test_a_solver_that_never_works_is_refused_with_its_message(tmp_path):
    with pytest.raises(InputError, match="no licence"):
        run(Solver(program(tmp_path, "sys.exit('no licence')"), tmp_path))


@pytest.mark.slow
def test_a_killed_study_resumes_and_its_study_file_needs_no_solver(tmp_path, answer):
    Path("m.toml").write_text(model_text(MODEL.to_dict()))
    arguments = [
        "simulate",
        "m.toml",
        "--method",
        "lhs",
        "--samples",
        "40",
        "--workers",
        "1",
        "--json",
        "--save",
        "s.json",
    ]
    command = [sys.executable, "-m", "relcore", *arguments, "--solver", "--", *program(tmp_path, "time.sleep(0.03)")]
    with subprocess.Popen(command) as first:
        wait_for(lambda: journalled(tmp_path / "relcore-runs") >= 10)
        first.kill()
    resumed = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    calls = len(Path("calls").read_text())
    assert (resumed["pf"], calls <= 42) == (run(None, 40).pf, True)  # only runs in flight are repeated
    again = answer("run", "s.json")
    assert (again["pf"], again["study"]["differences"], len(Path("calls").read_text())) == (resumed["pf"], [], calls)


def test_a_model_file_alone_starts_nothing(command):
    Path("m.toml").write_text(model_text({**MODEL.to_dict(), "outputs": ["stress"]}))
    refused = command("simulate", "m.toml")
    assert (refused.exit_code, "name one" in refused.stderr) == (2, True)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_local_result_when_a_worker_is_killed(tmp_path):
    from distributed import Client, LocalCluster

    arguments = program(tmp_path, "time.sleep(0.05)")
    settings = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path, "silence_logs": 50}
    with LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster, Client(cluster) as client:
        victim = psutil.Process(next(iter(cluster.workers.values())).pid)
        killer = threading.Thread(target=lambda: (wait_for(lambda: journalled(tmp_path / "far") >= 15), victim.kill()))
        killer.start()
        remote = run(Solver(arguments, tmp_path / "far", executor=client.get_executor(pure=False)), 48)
        killer.join()
    local = run(Solver(arguments, tmp_path / "near", workers=4), 48)
    assert remote.request.recording.batches == local.request.recording.batches
    assert (remote.pf, remote.upper_pf) == (local.pf, local.upper_pf)
