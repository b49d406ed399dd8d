"""One toll arc: each client pays up to its margin, so only the margins are worth trying."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

from tollkit._util.numeric import Number, at_most, divide, simplify
from tollkit.errors import InputError
from tollkit.pricing.certify import certify
from tollkit.pricing.model import Instance, Solution

MAX_TWO_PART_CLIENTS = 200


def best_price(offers: Iterable[tuple[Number, Number]]) -> tuple[Number, Number]:
    """Return the best price and its revenue, given each buyer's limit and quantity.

    Parameters
    ----------
    offers
        For each buyer, the most that it pays for a unit, and the units that it then buys.

    Returns
    -------
    tuple
        The price and the revenue. Of prices that tie it is the highest; ``(0, 0)`` if none earns
        anything.

    References
    ----------
    See :doc:`/notebooks/polynomial_cases`.

    Examples
    --------
    >>> from tollkit import pricing
    >>> pricing.best_price([(5, 1), (3, 2), (1, 4)])
    (3, 9)
    """
    best: tuple[Number, Number] = (0, 0)
    sold: Number = 0
    for price, quantity in sorted(offers, reverse=True):
        sold += quantity
        if price * sold > best[1]:
            best = price, simplify(price * sold)  # `simplify` writes 6/3 as 2.
    return best


def price_single_arc(instance: Instance) -> Solution:
    """Return the optimal toll of the only toll arc, by sorting the clients' margins.

    Parameters
    ----------
    instance
        A network with one toll arc.

    Returns
    -------
    Solution
        The optimal toll.

    Raises
    ------
    InputError
        If there is not exactly one toll arc.

    References
    ----------
    van Hoesel (2006), section 5.3. See :doc:`/notebooks/polynomial_cases`.

    Examples
    --------
    >>> from tollkit import pricing
    >>> from tollkit.pricing import River
    >>> pricing.price_single_arc(River([[0], [0]], limits=[5, 2], demands=[1, 4]).instance())
    <Solution: optimal, revenue 10, bound 10>
    """
    _require_one_arc(instance)
    demands = (client.demand for client in instance.clients)
    toll, revenue = best_price(zip(instance.margins, demands, strict=True))
    return certify(instance, {instance.toll_arcs[0]: toll}, "single-arc", revenue)


@dataclass(frozen=True)
class TwoPartToll:
    """A client with demand d pays ``charge + toll * d`` for the arc; `served` says who does.

    Attributes
    ----------
    charge
        What each client who uses the arc pays, whatever its demand.
    toll
        What it pays besides for each unit.
    revenue
        The sum of the bills.
    served
        Whether each client accepts.

    References
    ----------
    See :doc:`/notebooks/polynomial_cases`.

    Examples
    --------
    >>> from tollkit import pricing
    >>> from tollkit.pricing import River
    >>> plan = pricing.two_part_toll(River([[0], [0]], limits=[5, 2], demands=[1, 4]).instance())
    >>> [plan.charge + plan.toll * demand for demand in (1, 4)], plan.revenue
    ([5, 8], 13)
    """

    charge: Number
    toll: Number
    revenue: Number
    served: tuple[bool, ...]

    def __post_init__(self) -> None:
        for name in ("charge", "toll", "revenue"):
            object.__setattr__(self, name, simplify(getattr(self, name)))


def two_part_toll(instance: Instance) -> TwoPartToll:
    """Return the best fixed charge per client and toll per unit on the only toll arc.

    Client k accepts on one side of the line ``charge + toll * d_k = margin_k * d_k``.
    Revenue is greatest where two of these lines, or a line and an axis, meet.

    Parameters
    ----------
    instance
        A network with one toll arc.

    Returns
    -------
    TwoPartToll
        The charge and the toll, neither negative, and who accepts them.

    Raises
    ------
    InputError
        If there is not exactly one toll arc, or past 200 clients.

    References
    ----------
    van Hoesel (2006), sections 5.3 and 6.2, which state the result without the method. See
    :doc:`/notebooks/polynomial_cases`.

    Examples
    --------
    >>> from tollkit import pricing
    >>> from tollkit.pricing import River
    >>> pricing.two_part_toll(River([[0], [0]], limits=[5, 2], demands=[1, 4]).instance())
    TwoPartToll(charge=4, toll=1, revenue=13, served=(True, True))
    """
    _require_one_arc(instance)
    if len(instance.clients) > MAX_TWO_PART_CLIENTS:
        raise InputError(f"a two-part toll is found for at most {MAX_TWO_PART_CLIENTS} clients")
    pairs = zip(instance.clients, instance.margins, strict=True)
    buyers = [(client.demand, client.demand * margin) for client, margin in pairs]

    corners: list[tuple[Number, Number]] = [(0, 0)]
    corners += [(0, margin) for margin in instance.margins]
    corners += [(stake, 0) for _, stake in buyers]
    for (demand, stake), (other_demand, other_stake) in combinations(buyers, 2):
        if demand != other_demand:
            toll = divide(stake - other_stake, demand - other_demand)
            corners.append((stake - toll * demand, toll))

    plans = (_outcome(buyers, *corner) for corner in corners if min(corner) >= 0)
    return max(plans, key=lambda plan: plan.revenue)


def _outcome(buyers: list[tuple[Number, Number]], charge: Number, toll: Number) -> TwoPartToll:
    """Return who accepts a charge and a toll, given each one's demand and stake."""
    served = []
    revenue: Number = 0
    for demand, stake in buyers:
        bill = charge + toll * demand
        served.append(stake > 0 and at_most(bill, stake))
        if served[-1]:
            revenue += bill
    return TwoPartToll(charge, toll, revenue, tuple(served))


def _require_one_arc(instance: Instance) -> None:
    if len(instance.toll_arcs) != 1:
        raise InputError(f"this method needs exactly one toll arc, not {len(instance.toll_arcs)}")
