"""Running kernels in plain Python: without Numba, or where compiling would take longer."""

import functools
import math
import threading
import time
import warnings
from collections.abc import Callable
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

try:
    import numba

    HAS_JIT = not numba.config.DISABLE_JIT
except (ImportError, OSError):  # The second comes from a library of LLVM that does not load.
    HAS_JIT = False

_TOY_SIZE = 400
"""Origins times links up to which Python ends an assignment sooner than Numba compiles one."""
_SLOW_SIZE = 1500
"""Origins times links past which an assignment that cannot be compiled says that it is slow."""
_PATIENCE = 3.0
"""Seconds of interpreting in one process, after which compiling is likely to pay."""
_spent = 0.0


class _NumPy(threading.local):
    """NumPy as a compiled kernel sees it: with a random state for each thread, not the user's."""

    def __init__(self) -> None:
        vars(self).update(vars(np), random=np.random.RandomState())


_NUMPY = _NumPy()


def interpreted(function: Any) -> Callable[..., Any]:
    """Return the source `function` of a kernel, made to behave as its machine code would."""
    # The copy waits for the first call, when the module has defined all the callees.
    copy = functools.cache(lambda: _copy(function, {}))

    @functools.wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        with np.errstate(all="ignore"):
            return copy()(*arguments, **named)

    call.py_func = function  # type: ignore[attr-defined]
    return call


def _copy(function: Any, scopes: dict[str, dict[str, Any]]) -> FunctionType:
    """Return a copy of `function` that sees `_NUMPY`, and such copies of the other kernels."""
    if function.__module__ not in scopes:
        scope = scopes[function.__module__] = function.__globals__ | {"np": _NUMPY}
        scope.update({name: _copy(f.py_func, scopes) for name, f in _kernels(scope).items()})
    scope = scopes[function.__module__]
    return FunctionType(function.__code__, scope, argdefs=function.__defaults__)


def _kernels(scope: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in scope.items() if hasattr(value, "py_func")}


def warn_if_slow(size_is_large: bool) -> None:
    """Say, once in a process, that a large input will be slow if nothing can be compiled."""
    if size_is_large and not HAS_JIT:
        warn_once("Numba is missing or turned off, so an input of this size will be slow")


@functools.cache
def warn_once(message: str) -> None:
    warnings.warn(message, stacklevel=2)


def compile_always() -> None:
    """Compile from now on, however small the network."""
    global _spent
    _spent = math.inf


def is_toy(size: int) -> bool:
    """Return whether a network with `size` origins times links is worth no compiling."""
    return size <= _TOY_SIZE


def kernels_for(module: ModuleType, size: int) -> Any:
    """Return the kernels of `module` for a network with `size` origins times links.

    For a toy on a first run they are interpreted, until that has taken too long.
    """
    warn_if_slow(size > _SLOW_SIZE)
    if not HAS_JIT or not is_toy(size):
        return module
    from tollkit.engines.jit.cache import is_compiled

    kernels = _kernels(vars(module))
    if any(is_compiled(f) for f in kernels.values() if f.__module__ == module.__name__):
        return module
    return SimpleNamespace(**{name: _interpreted_at_first(f) for name, f in kernels.items()})


def _interpreted_at_first(kernel: Any) -> Callable[..., Any]:
    plain = interpreted(kernel.py_func)

    def call(*arguments: Any) -> Any:
        global _spent
        if _spent > _PATIENCE:
            return kernel(*arguments)
        start = time.monotonic()
        result = plain(*arguments)
        _spent += time.monotonic() - start
        return result

    return call
