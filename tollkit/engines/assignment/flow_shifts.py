"""Compiled Newton steps that move flow round the bushes' cycles, from costly segments to cheap."""

import numpy as np

from tollkit._util.distances import Array
from tollkit.engines.assignment.bushes import Bushes
from tollkit.engines.assignment.link_costs import Roads, update_costs
from tollkit.engines.assignment.tuning import (
    FINEST_GAIN,
    FULL_SWEEP_PERIOD,
    IDLE_GAIN,
    LEAP_SHARE,
    LEAST_GAIN,
    LINEAR_SHARE,
    MAX_HALVINGS,
    MAX_LEAP,
    MAX_OVERSHOOT,
    MAX_SWEEPS,
)
from tollkit.engines.jit.compiler import compiled


@compiled
def _leap(roads: Roads, bushes: Bushes, links: Array, moved: Array) -> None:
    """Repeat many times over what the last sweeps `moved` round each cycle, as far as that pays.

    Cycles that share a steep link undo each other's steps, and so creep in one direction. This
    is one step of Newton's method in that direction.
    """
    flow, cycles, cells, volume = bushes.flow, bushes.cycles, bushes.cells, roads.volume
    on_link, in_cell = np.zeros(len(volume)), np.zeros(len(flow))
    for c in range(len(moved)):
        for slot in range(cycles[3 * c], cycles[3 * c + 2] if moved[c] else 0):
            change = -moved[c] if slot < cycles[3 * c + 1] else moved[c]
            on_link[links[slot]] += change
            in_cell[cells[slot]] += change
    gain, rate, times = 0.0, 0.0, MAX_LEAP
    for link in range(len(volume)):
        gain -= roads.cost[link] * on_link[link]
        rate += roads.slope[link] * on_link[link] * on_link[link]
        if roads.slope[link] and times * abs(on_link[link]) > LEAP_SHARE * volume[link]:
            times = LEAP_SHARE * volume[link] / abs(on_link[link])
    if not gain > rate:
        return
    times = min(times, gain / rate)
    for cell in cells:
        if in_cell[cell] < 0:
            times = min(times, flow[cell] / -in_cell[cell])
    for cell in cells:
        flow[cell], in_cell[cell] = max(flow[cell] + times * in_cell[cell], 0.0), 0.0
    for link in range(len(volume)):
        volume[link] = max(volume[link] + times * on_link[link], 0.0)


@compiled
def shift_flows(roads: Roads, bushes: Bushes, budget: float) -> None:
    """Sweep until the Beckmann function falls by a small share of what it did in the first sweep.

    That share is smaller until `budget` cells have been visited. Between the full sweeps, a cycle
    is left out once its step would gain far less than the others'.
    """
    volume, cost, slope = roads.volume, roads.cost, roads.slope
    flow, cycles, cells = bushes.flow, bushes.cycles, bushes.cells
    links, active, count = np.empty_like(cells), np.arange(len(cycles) // 3), 0
    for slot in range(len(cells)):
        links[slot] = bushes.links[cells[slot]]
    everything, opening, floor = np.arange(len(volume)).astype(np.int32), 0.0, 0.0
    sweep, moved = 0, np.zeros(len(active))
    while sweep < MAX_SWEEPS or budget > 0:
        full, gain, kept = sweep % FULL_SWEEP_PERIOD == 0, 0.0, 0
        if full:
            if sweep and sweep % (2 * FULL_SWEEP_PERIOD) == 0:
                _leap(roads, bushes, links, moved)
            moved.fill(0.0)
            update_costs(roads, everything)
        for place in range(len(active) if full else count):
            c = place if full else active[place]
            start, middle, end = cycles[3 * c], cycles[3 * c + 1], cycles[3 * c + 2]
            excess, rate, budget = 0.0, 0.0, budget - (end - start)
            for slot in range(start, middle):
                excess += cost[links[slot]]
                rate += slope[links[slot]]
            for slot in range(middle, end):
                excess -= cost[links[slot]]
                rate += slope[links[slot]]
            sign, excess = (1.0, excess) if excess > 0 else (-1.0, -excess)
            if not excess * excess > floor * rate:
                continue
            amount = excess / rate
            for slot in range(start, middle) if sign > 0 else range(middle, end):
                amount = min(amount, flow[cells[slot]])
                if amount <= 0:
                    break
            if amount <= 0:
                continue
            step = sign * amount
            # A flat start, as BPR has at zero flow, makes Newton overshoot; bisect back.
            for _ in range(MAX_HALVINGS):
                curved = False
                for slot in range(start, end):
                    link, change = links[slot], -step if slot < middle else step
                    curved |= amount > LINEAR_SHARE * volume[link]
                    flow[cells[slot]] = max(flow[cells[slot]] + change, 0.0)
                    volume[link] = max(volume[link] + change, 0.0)
                    cost[link] += slope[link] * change
                if not curved:
                    break
                update_costs(roads, links[start:end])
                after = 0.0
                for slot in range(start, end):
                    after += cost[links[slot]] if slot < middle else -cost[links[slot]]
                if sign * after >= -MAX_OVERSHOOT * excess:
                    break
                amount /= 2
                step = -sign * amount
            gain += amount * excess
            moved[c] = moved[c] + sign * amount if amount == excess / rate else 0.0
            active[kept], kept = c, kept + 1
        count = kept
        opening = opening if sweep else gain
        floor = IDLE_GAIN * gain / max(count, 1)
        if full and gain <= (FINEST_GAIN if budget > 0 else LEAST_GAIN) * opening:
            break
        sweep, budget = sweep + 1, budget - len(volume) * full
