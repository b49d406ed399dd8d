"""How many threads can work at once."""

import os
import threading
from concurrent.futures import Executor, ThreadPoolExecutor


def has_threads() -> bool:
    """Return whether a thread can be started, which in a browser it cannot."""
    try:
        (thread := threading.Thread()).start()
    except RuntimeError:
        return False
    thread.join()
    return True


def available_cores() -> int:
    """Return the number of cores that this process may use, which ``taskset`` can limit."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores if cores and cores > 1 and has_threads() else 1


def thread_pool(workers: int) -> Executor:
    """Return a pool of `workers` threads or, for none, an executor that takes no work."""
    return ThreadPoolExecutor(workers) if workers else Executor()
