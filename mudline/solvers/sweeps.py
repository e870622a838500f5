"""A step's linear algebra, laid out as a few sparse products on one work vector.

The effective stiffness is factored as L D L^T, in blocks of four. The degrees of freedom that the stiff points act
on are numbered last. So a step sweeps forward through the others once, iterates on the trailing part alone, and
sweeps back. The inverse of D is multiplied into everything that the forward sweep reads, so it costs nothing.
"""

import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array, hstack, vstack

from mudline.arrays import Floats, Integers
from mudline.kernels.lanes import LANES, aligned, padded
from mudline.solvers.cholesky import triangular_factors
from mudline.solvers.coupling import link_to
from mudline.solvers.numbering import stepping_order
from mudline.solvers.springs import spring_stiffness
from mudline.solvers.stepping import Equations, Factors, Places, Scheme
from mudline.solvers.system import Damper, Loading, System
from mudline.solvers.tiles import (
    Layout,
    Strips,
    carried,
    laid_out,
    numbered,
    pooled,
    strips_of,
    strips_of_blocks,
    tiled,
)


class Sweeps:
    """`order` holds the degrees of freedom that are stepped. `columns` gives, for each column of a state, its place
    in [u, v, b, spring forces, drag forces, load factors]. The last are displacements that a steady load holds.
    """

    def __init__(self, system: System, loading: Loading) -> None:
        order, first_nonlinear, held = stepping_order(system, loading)
        self.order, self._split = order, first_nonlinear // LANES * LANES
        size, count, (rows, usual) = len(system.limits), padded(len(order)), loading.damper
        springs, drags = system.spring_motion.shape[0] // 2, loading.drag_motion.shape[0] // 2
        # The kernel keeps the points' first axes together, and then their second ones.
        stiff, patterns = loading.stiff_rows, loading.patterns.shape[1]
        half = padded(springs) + padded(-(-len(stiff) // 2))
        slots = np.concatenate([_slots(2 * springs, half), padded(springs) + _slots(len(stiff), half)])
        drag_slots, points, drag_points = _slots(2 * drags, padded(drags)), 2 * half, 2 * padded(drags)
        extras = 3 * size + np.append(
            np.argsort(_slots(2 * (springs + drags), springs + drags)),
            2 * (springs + drags) + np.arange(patterns),
        )
        self.columns: Integers = np.concatenate([order, size + order, 2 * size + order, extras, held])

        chosen, coupled = _placed(order, np.arange(len(order)), (size, count)), loading.drag_motion[rows]
        damping = system.damping + coupled.T @ diags_array(usual) @ coupled if len(rows) else system.damping
        back = csr_array(chosen.T)
        mass, damping, stiffness = (
            back @ matrix @ chosen for matrix in (system.mass, damping, system.stiffness)
        )
        padding = np.arange(len(order), count)
        self._entries, self._places = _on_one_pattern(
            mass, damping, stiffness + _placed(padding, padding, (count, count))
        )
        drag, linked = loading.drag_motion @ chosen, stiff[len(rows) :]
        self.spring_motion, self._linked = system.spring_motion @ chosen, drag[linked]
        motion = _placed(slots, np.arange(len(slots)), (points, len(slots))) @ vstack(
            [self.spring_motion, drag[stiff]], "csr"
        )
        loose = np.setdiff1d(np.arange(2 * drags), linked)
        drag = _placed(drag_slots[loose], loose, (drag_points, 2 * drags)) @ drag

        lengths = [LANES, count, count, padded(patterns), drag_points, points, count, count - self._split]
        self._at = at = Places(
            *np.cumsum([*lengths, count, count, count, drag_points, points, points]).tolist()
        )
        known = csr_array(hstack([mass, damping, back @ loading.patterns]))
        self._parts = [strips_of(csr_array(each)) for each in (known, drag.T, motion.T, motion)]
        is_velocity = self._parts[-1].rows % max(half, 1) >= padded(springs)
        self._parts.append(self._parts[-1].only(is_velocity))
        to_drag = strips_of(drag).moved(at.drag_motion, at.v)
        self._pattern, self._layouts = b"", list[Layout]()
        limits = aligned(count) + np.inf
        limits[: len(order)] = system.limits[order]
        own = slots[2 * springs :]
        self.equations = Equations(
            at,
            size=len(order),
            moving=(_moving(motion), _moving(drag)),
            at_start=tiled(
                self._parts[-2].only(~is_velocity).moved(at.motion, at.u),
                self._parts[-1].moved(at.motion, at.v),
                to_drag,
            ),
            to_drag=tiled(to_drag),
            springs=system.springs,
            damper=Damper(own[: len(rows)], usual),
            link=link_to(loading.coupled, own[len(rows) :], self._linked),
            stored=np.column_stack([own, drag_slots[stiff]]),
            limits=limits,
        )

    def factors(self, step: float, alpha: float, spring_change: Floats) -> Factors | None:
        """None if the effective stiffness is not positive definite."""
        beta, gamma = (1 - alpha) ** 2 / 4, 0.5 - alpha
        shares = np.array([1 / ((1 + alpha) * beta * step**2), gamma / (beta * step), 1])
        effective = csc_array(
            (shares @ self._entries, *self._places), shape=(len(self.equations.limits),) * 2
        )
        if len(spring_change):
            effective += spring_stiffness(self.spring_motion, spring_change)
        if (linked_mass := self.equations.link.mass.copy()).size:
            effective += self._linked.T @ csr_array(shares[0] * linked_mass) @ self._linked
        if (found := triangular_factors(effective, reorder=False)) is None:
            return None
        forward, back, pivots = _block_form(found.L, found.U.diagonal())
        loads = (_times(pivots, each) for each in (forward, *self._parts[:3]))
        values, used = pooled(*(parts := (back, *loads, *self._parts[3:])))
        # Another step size changes the values, but as a rule not their pattern.
        if (pattern := forward.rows.tobytes() + forward.columns.tobytes() + used.tobytes()) != self._pattern:
            self._pattern, self._layouts = pattern, self._lay_out(*numbered(parts, used))
        known, before, during, after = (layout.filled(values) for layout in self._layouts)
        change = np.zeros((3, padded(len(spring_change))))
        change[:, : len(spring_change)] = spring_change[:, [0, 0, 1], [0, 1, 1]].T
        return Factors(Scheme(step, alpha, beta, gamma), known, before, during, after, change, linked_mass)

    def _lay_out(self, *parts: Strips) -> list[Layout]:
        """The products of `Factors`."""
        back, forward, known, dragged, pushed, motion, velocity = parts
        at, split, count = self._at, self._split, len(self.equations.limits)
        first, swept = forward.columns < split, at.swept - split

        def parted(strips: Strips, column: int) -> list[Strips]:
            """The leading rows are finished before the iteration, and the trailing ones only begun."""
            lead = strips.rows < split
            return [strips.only(lead).moved(at.reduced, column), strips.only(~lead).moved(swept, column)]

        return [
            laid_out(known.moved(at.known, at.balanced_lag), velocity.moved(at.motion_lag, at.velocity_lag)),
            laid_out(
                *parted(carried(0, 0, 0, count), at.known),
                *parted(dragged, at.drag_forces),
                *parted(forward.only(first), at.reduced),
            ),
            laid_out(
                carried(at.reduced, swept, split, count),
                pushed.moved(at.reduced, at.forces),
                forward.only(~first).moved(at.reduced, at.reduced),
                carried(at.u, at.reduced, split, count),
                back.only(back.rows >= split).moved(at.u, at.u),
                motion.moved(at.motion, at.u),
            ),
            laid_out(carried(at.u, at.reduced, 0, split), back.only(back.rows < split).moved(at.u, at.u)),
        ]


def _slots(rows: int, half: int) -> Integers:
    """The places of rows that come in pairs, when the second of each pair is `half` further on."""
    return np.arange(rows) // 2 + np.arange(rows) % 2 * half


def _moving(motion: csr_array) -> int:
    half = motion.shape[0] // 2
    return 2 * half if motion[half:].count_nonzero() else half


def _placed(rows: Integers, columns: Integers, shape: tuple[int, int]) -> csr_array:
    return csr_array((np.ones(len(rows)), (rows, columns)), shape=shape)


def _on_one_pattern(*matrices: csr_array) -> tuple[Floats, tuple[Integers, Integers]]:
    """A row of entries for each square matrix, and the row indices and column starts that they all share."""
    size = matrices[0].shape[0]
    keys = [
        size * each.indices.astype(int) + np.arange(size).repeat(np.diff(each.indptr)) for each in matrices
    ]
    shared, places = np.unique(np.concatenate(keys), return_inverse=True)
    entries, owner = (
        np.zeros((len(keys), len(shared))),
        np.arange(len(keys)).repeat([len(key) for key in keys]),
    )
    entries[owner, places] = np.concatenate([each.data for each in matrices])
    starts = np.searchsorted(shared, size * np.arange(size + 1))
    return entries, ((shared % size).astype(np.int32), starts.astype(np.int32))


def _block_form(lower: csc_array, pivots: Floats) -> tuple[Strips, Strips, Floats]:
    """From the factors entry by entry to those in which L's diagonal blocks are I.

    Returns (I - L) D, the transpose of I - L, and the blocks of the inverse of D.
    """
    blocks, pivots = lower.tocsr().tobsr((LANES, LANES)), pivots.reshape(-1, LANES, 1)
    rows, columns = np.repeat(np.arange(len(pivots)), np.diff(blocks.indptr)), blocks.indices
    own, below = blocks.data[rows == columns], rows != columns
    strict, outer = np.tril(own, -1), -blocks.data[below]
    # The series for the inverse of a unit triangle ends, and keeps its zeros exact.
    inverse = (np.eye(LANES) - strict) @ (np.eye(LANES) + strict @ strict)
    forward, back = outer @ (pivots * own.transpose(0, 2, 1))[columns[below]], outer @ inverse[columns[below]]
    rows, columns = LANES * rows[below], LANES * columns[below]
    return (
        strips_of_blocks(rows, columns, forward),
        strips_of_blocks(columns[::-1], rows[::-1], back[::-1].transpose(0, 2, 1)),
        inverse.transpose(0, 2, 1) @ (inverse / pivots),
    )


def _times(blocks: Floats, strips: Strips) -> Strips:
    """The product of a block diagonal matrix and this one."""
    return strips._replace(values=np.einsum("sij,sj->si", blocks[strips.rows // LANES], strips.values))
