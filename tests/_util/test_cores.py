import os
import subprocess
import sys

import pytest

from tollkit._util.cores import available_cores

ON_ONE_CORE = """
import os
from tollkit import congestion, instances
from tollkit._util import cores

os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
cores.ThreadPoolExecutor = None
congestion.equilibrium(instances.nine_node())  # Loading the kernels would use up the limit.
congestion.second_best_tolls(instances.nine_node(), booths=1, time_limit=0.2)
print(cores.available_cores())
"""


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs processor affinity")
def test_a_process_held_to_one_core_starts_no_pool():
    done = subprocess.run([sys.executable, "-c", ON_ONE_CORE], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("1\n", "")


def test_cores_count_only_where_threads_can_start(monkeypatch, request):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1, 2}, raising=False)
    assert available_cores() == 3
    request.getfixturevalue("without_threads")
    assert available_cores() == 1
