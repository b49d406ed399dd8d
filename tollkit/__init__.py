"""Tolls in networks: pricing for revenue, and toll booths against congestion.

The public names are those in the ``__all__`` of this package and of its subpackages
``pricing``, ``congestion``, ``reductions``, ``instances``, ``formats``, ``drawing``,
``drawing.live`` and ``book``.
"""

from tollkit.errors import InputError, SolverError
from tollkit.layout import Layout

__version__ = "0.3.0"
__all__ = ["InputError", "Layout", "SolverError", "__version__"]
