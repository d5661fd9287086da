"""The time of a batch as the sum of its segments, each worked like the whole. Untraced."""

from dataclasses import dataclass, replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Magnitude, either
from hxdoc.equipment.vessel import course, heat_loss
from hxdoc.equipment.vessel.course import END, REQUIRED, START, Batch
from hxdoc.rating import cuts, profile, segments
from hxdoc.rating.segments import ALL, PART


@dataclass(frozen=True)
class Segments:
    """`worked` holds the results of all segments, and `instants` those at each of the `borders`.

    The borders are the batch's temperatures. `govern` says where these replace the mean ones.
    """

    job: Batch
    borders: Magnitude
    worked: Calculation
    instants: Calculation | None = None
    govern: Magnitude = np.False_

    def each(self, name: str) -> Magnitude:
        """A result for every segment, whether it differs between them or not."""
        return np.broadcast_to(_in_segment(self.worked, name), self.borders[1:].shape)

    def at_instants(self, name: str) -> Magnitude:
        """A result at every border."""
        assert self.instants
        return np.broadcast_to(_in_segment(self.instants, name), self.borders.shape)

    @property
    def time(self) -> Magnitude:
        return either(self.falls_short, heat_loss.NEVER, self.each(REQUIRED).sum(axis=0))

    @property
    def falls_short(self) -> Magnitude:
        """Whether a loss stops the batch in one of them."""
        if not heat_loss.is_stated(self.worked):
            return np.False_
        limits = self.each(heat_loss.LIMIT)
        return heat_loss.falls_short(self.job.medium, limits, self.borders[1:]).any(axis=0)

    @property
    def leaving(self) -> Magnitude:
        """The medium's outlet temperature at every border."""
        medium = self.job.medium
        return self.at_instants(medium.inlet if medium.saturation else "medium.first_outlet")

    def at_borders(self) -> tuple[Magnitude, Magnitude, Magnitude]:
        """The time, and the temperatures of the batch and of the leaving medium."""
        return np.concatenate([[0], np.cumsum(self.each(REQUIRED))]), self.borders, self.leaving


def _in_segment(trial: Calculation, name: str) -> Magnitude:
    return (trial.get(f"{ALL}.{name}") or trial[name]).magnitude


def march(calc: Calculation, job: Batch) -> Segments:
    """`calc` holds the end temperature, the area and the flow, and is left as it is."""
    with np.errstate(all="ignore"):
        borders = _graded(calc, job)
        ends = np.array([borders[:-1], borders[1:]])
        rough = _worked(cuts.rough_trial(calc), job, ends, ends)
        starts, stops = cuts.pieces(ends, cuts.cut_fractions(rough, ends.shape))
        borders = np.concatenate([starts, stops[-1:]])
        return Segments(job, borders, _worked(calc.trial(), job, starts, stops))


def with_instants(calc: Calculation, marched: Segments) -> Segments:
    """Also works the state at each border, as a segment that takes no time."""
    with np.errstate(all="ignore"):
        instants = _worked(calc.trial(), marched.job, marched.borders, marched.borders)
    return replace(marched, instants=instants)


def _graded(calc: Calculation, job: Batch) -> Magnitude:
    """Midway between equal steps of the temperature and equal steps of the time."""
    start, end, source = (calc[name].magnitude for name in (START, END, job.medium.inlet))
    shares = profile.even_shares(calc, segments.SEGMENTS + 1)
    decayed = source + (start - source) * ((end - source) / (start - source)) ** shares
    return (decayed + start + (end - start) * shares) / 2


def _worked(trial: Calculation, job: Batch, start: Magnitude, end: Magnitude) -> Calculation:
    quick = replace(job, contents=job.contents.interpolated(), medium=job.medium.interpolated())
    with trial.part(ALL):
        work(trial, quick, start, end)
    return trial


def work(calc: Calculation, job: Batch, start: Magnitude, end: Magnitude) -> None:
    """The steps between two temperatures of the batch. `calc` is inside the segment."""
    whole = [calc[START]]
    for name, kelvin in ((START, start), (END, end)):
        calc.found(name, kelvin, measures.TEMPERATURE, "look-up", whole, sentence=f"{PART}.{name}")
    contents, medium = (replace(each, is_segment=True) for each in (job.contents, job.medium))
    course.work(calc, Batch(job.design, contents, medium, None))
