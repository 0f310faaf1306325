import contextlib
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest

import routeproof

posix = pytest.mark.skipif(os.name != "posix", reason="it sends signals")


def test_threads_share_a_network(europe):
    targets = ["Warsaw", "Rome", "Madrid", "Oslo"] * 25
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(lambda target: europe.paths("Paris", target), targets))
    assert [result.paths[0].nodes[-1] for result in results] == targets


@posix
@pytest.mark.filterwarnings("ignore::routeproof.PlanWarning")
def test_ctrl_c_cancels_and_leaves_the_network_usable():
    net = routeproof.Network(nx.grid_2d_graph(40, 40))
    child = net._child
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        net.solve(all_pairs=True, threads=1)
    assert net.paths((0, 0), (1, 1)).cost == 4
    assert net._child is child
    net.close()


@posix
def test_an_interrupt_at_any_moment_mixes_up_no_replies(examples):
    net = routeproof.Network(examples / "europe")
    usual = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        for microseconds in range(1, 600):
            with contextlib.suppress(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, microseconds / 1e6)
                while True:
                    net.paths("Paris", "Rome")
            assert net.paths("Paris", "Warsaw", max_delay=12).cost == 5180
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, usual)
        net.close()


@posix
@pytest.mark.parametrize("shared", [False, True])
def test_a_child_that_died_is_replaced(examples, shared):
    europe = routeproof.Network(examples / "europe")
    if shared:
        with ThreadPoolExecutor(1) as pool:
            pool.submit(europe.paths, "Paris", "Rome").result()
    europe._child._process.kill()
    while europe._child.alive:
        time.sleep(0.01)
    assert europe.paths("Paris", "Warsaw", max_delay=12).cost == 5180


@posix
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_gets_its_own_child(europe):
    if (pid := os.fork()) == 0:
        try:
            os._exit(europe.paths("Paris", "Rome").status != "optimal")
        finally:
            os._exit(2)
    assert os.waitpid(pid, 0)[1] == 0
    assert europe.paths("Paris", "Rome").status == "optimal"


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_a_busy_child_ends_with_a_killed_parent():
    script = (
        "import routeproof; net = routeproof.Network(None); print(net._child._process.pid, flush=True);"
        "net._call({'route': '/v1/simulate', 'body': {'options': {'nodes': 1000, 'runs': 10000, 'threads': 1}}})"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        child = int(parent.stdout.readline())
        time.sleep(0.2)
        parent.kill()
    for _ in range(600):
        try:
            with open(f"/proc/{child}/stat") as stat:
                if stat.read().split()[2] == "Z":
                    return
        except OSError:
            return
        time.sleep(0.05)
    os.kill(child, signal.SIGKILL)
    pytest.fail("the child outlived its parent")
