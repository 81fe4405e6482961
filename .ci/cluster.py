#!/usr/bin/env python3
"""Runs sharded batches on a real one-node Slurm and under real Open MPI.

    apt-get install --no-install-recommends slurmctld slurmd slurm-client munge openmpi-bin iproute2 python3
    ./build.sh publish && .ci/cluster.py

Everything runs as an ordinary user (nobody, if root starts it), from a temporary folder, in a network namespace that has
only a loopback interface. The daemons are stopped at the end. An installed Slurm's configuration is not touched.
"""
import os
import pwd
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from batches import require, require_answers, run, run_checks, wait_until, write_problems

ITEMS = 3000
BAD_ITEM = 2
TOOLS = ["slurmctld", "slurmd", "sbatch", "munged", "mpirun", "unshare", "setpriv", "ip"]
PATH = os.environ["PATH"] + ":/usr/sbin:/sbin"
MPIRUN = ["mpirun", "--oversubscribe", "--bind-to", "none", "--mca", "oob_tcp_if_include", "lo", "--mca", "btl", "self"]
SLURM_CONF = """\
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={home}/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=test Nodes=localhost Default=YES State=UP
"""


def succeed(*command: str) -> str:
    done = run(*command)
    require(done.returncode == 0, done)
    return done.stdout.strip()


def parts(stem: str) -> list[str]:
    return sorted(str(path) for path in Path().glob(f"{stem}.*-of-*.jsonl"))


def require_whole(stem: str, shards: int, count: int = ITEMS, bad_item: int = 0) -> None:
    """The shards merge, with no remark, into each item's right answer, once and in order."""
    require(len(parts(stem)) == shards, parts(stem))
    merged = run("frackernel", "merge", *parts(stem))
    require((merged.returncode, merged.stderr) == (2 if bad_item else 0, ""), (merged.returncode, merged.stderr))
    require_answers(merged.stdout.splitlines(), count, bad_item)


def sharded(stem: str, source: str = "in.jsonl") -> list[str]:
    return ["frackernel", "batch", source, "--shard", "auto", "--threads", "1", "--output", f"{stem}.jsonl"]


def await_queue() -> None:
    wait_until(lambda: succeed("squeue", "--noheader") == "", "the jobs to end", pause=0.3)


def submit(*arguments: str) -> None:
    succeed("sbatch", *arguments)
    await_queue()


def mpirun_ranks() -> None:
    succeed(*MPIRUN, "-n", "3", *sharded("ranks"))
    require_whole("ranks", 3)


def mpirun_with_a_bad_line() -> None:
    write_problems("bad.jsonl", ITEMS, BAD_ITEM)
    succeed(*MPIRUN, "-n", "2", *sharded("bad", "bad.jsonl"), "--exit-zero")
    require_whole("bad", 2, bad_item=BAD_ITEM)


def shipped_script() -> None:
    submit("--array=1-3", "batch.sbatch", "in.jsonl", "shipped.jsonl")
    require_whole("shipped", 3)


def array_from_zero_in_steps() -> None:
    submit("--array=0-10:10", "batch.sbatch", "in.jsonl", "steps.jsonl")
    require_whole("steps", 2)


def uneven_array_is_refused() -> None:
    submit("--array=1,2,5", "--output=uneven.log", "batch.sbatch", "in.jsonl", "uneven.jsonl")
    require(not parts("uneven") and "evenly spaced" in Path("uneven.log").read_text(), parts("uneven"))


def srun_tasks() -> None:
    succeed("srun", "--ntasks=2", *sharded("tasks"))
    require_whole("tasks", 2)


def mpirun_inside_an_array() -> None:
    submit("--array=1-2", "--ntasks=2", "--wrap", " ".join([*MPIRUN, "-n", "2", *sharded("both")]))
    require_whole("both", 4)


def cancelled_and_submitted_again() -> None:
    count = 100 * ITEMS
    write_problems("long.jsonl", count)
    arguments = ["--array=1-2", "batch.sbatch", "long.jsonl", "again.jsonl"]
    job = succeed("sbatch", "--parsable", *arguments)
    wait_until(lambda: any(os.path.getsize(part) > 0 for part in parts("again")), "the first results")
    succeed("scancel", job)
    await_queue()
    partial = run("frackernel", "merge", *parts("again"))
    require(partial.returncode == 3 and "missing" in partial.stderr, (partial.returncode, partial.stderr))
    kept = {part: Path(part).read_bytes() for part in parts("again")}
    submit(*arguments)
    require_whole("again", 2, count)
    require(all(Path(part).read_bytes().startswith(text) for part, text in kept.items()), "earlier results were rewritten")


@contextmanager
def daemon(*command: str) -> Iterator[None]:
    with open(f"{command[0]}.log", "w") as log, subprocess.Popen(command, stdout=log, stderr=log) as process:
        try:
            yield
        except AssertionError:
            print(Path(log.name).read_text()[-2000:], file=sys.stderr)
            raise
        finally:
            process.terminate()


def check_all() -> int:
    home, user = Path.cwd(), pwd.getpwuid(os.getuid()).pw_name
    Path("slurm.conf").write_text(SLURM_CONF.format(home=home, user=user))
    Path("munge.key").touch(0o600)
    Path("munge.key").write_bytes(os.urandom(128))
    Path("state").mkdir()
    write_problems("in.jsonl", ITEMS)
    checks = [mpirun_ranks, mpirun_with_a_bad_line, shipped_script, array_from_zero_in_steps, uneven_array_is_refused,
              srun_tasks, mpirun_inside_an_array, cancelled_and_submitted_again]
    munge_files = [f"--{kind}-file={home}/munge.{kind}" for kind in ["key", "pid", "seed"]]
    with daemon("munged", "--foreground", f"--socket={home}/munge.socket", *munge_files):
        wait_until(Path("munge.socket").exists, "munged")
        with daemon("slurmctld", "-D"), daemon("slurmd", "-D", "-N", "localhost"):
            wait_until(lambda: run("sinfo", "--noheader", "--format=%T").stdout.strip() == "idle", "the node", pause=0.3)
            print(f"{succeed('sinfo', '--version')} and {succeed('mpirun', '--version').splitlines()[0]}, as {user}")
            return run_checks(checks)


def isolate() -> int:
    """Runs this script again in namespaces of its own. When it ends, so does every process in them."""
    if missing := [tool for tool in TOOLS if not shutil.which(tool, path=PATH)]:
        sys.exit(f"{', '.join(missing)} not found\n\n{__doc__}")
    root = Path(__file__).resolve().parent.parent
    with tempfile.TemporaryDirectory(prefix="frackernel-") as home:
        os.chmod(home, 0o755)
        shutil.copytree(root / "artifacts/bin", f"{home}/bin")
        shutil.copy(root / "examples/batch.sbatch", home)
        shutil.copy(root / ".ci/batches.py", home)
        script = shutil.copy(__file__, home)
        if os.getuid() == 0:
            nobody = pwd.getpwnam("nobody")
            os.chown(home, nobody.pw_uid, nobody.pw_gid)
            enter, drop = [], [f"--reuid={nobody.pw_uid}", f"--regid={nobody.pw_gid}", "--clear-groups"]
        else:
            enter, drop = ["--map-current-user", "--keep-caps"], ["--inh-caps=-all", "--ambient-caps=-all"]
        environment = {name: value for name, value in os.environ.items() if name in ["DOTNET_ROOT", "LANG"]}
        environment |= {"PATH": f"{home}/bin:{PATH}", "HOME": home, "TMPDIR": home, "SLURM_CONF": f"{home}/slurm.conf"}
        # glibc resolves no name for Slurm while 127.0.0.1 is the only address.
        network = 'ip link set lo up && ip address add 127.0.0.2/8 dev lo && exec "$@"'
        return subprocess.call(
            ["unshare", *enter, "--net", "--pid", "--mount-proc", "--kill-child", "sh", "-c", network, "sh",
             "setpriv", *drop, "sh", "-c", '"$@"; exit', "sh", "python3", script, "--isolated"], cwd=home, env=environment)


if __name__ == "__main__":
    sys.exit(check_all() if sys.argv[1:] == ["--isolated"] else isolate())
