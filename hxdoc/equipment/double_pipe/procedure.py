"""The surface of a double pipe, with one inner tube or several."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.formula import Range
from hxdoc.calc.root_search import Unknown
from hxdoc.calc.value import Magnitude, Value, spoken
from hxdoc.equipment.double_pipe.tables import DoublePipe
from hxdoc.equipment.figure_sizes import figure_sizes
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import basics, bundle, condensation, ducts, friction, practice, resistance
from hxdoc.methods import exchange as formulas
from hxdoc.methods.duct_heat import LAMINAR_LIMIT
from hxdoc.rating import hydraulics, off_design, summary
from hxdoc.rating.result import Rating
from hxdoc.rating.solver import solve
from hxdoc.streams.bulk import bulk_properties, flow_is_described
from hxdoc.streams.exchange import Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import duct, duct_side, vapour
from hxdoc.surfaces.boiling import PoolBoiling
from hxdoc.surfaces.condensing import CondensingFilm
from hxdoc.surfaces.duct_side import DuctSide, friction_operands, head
from hxdoc.surfaces.sides import Side
from hxdoc.surfaces.surface import AREA, COEFFICIENT, PER_LENGTH
from hxdoc.surfaces.tubes import bore, count_for_velocity
from hxdoc.surfaces.two_film_surface import TwoFilmSurface
from hxdoc.surfaces.two_phase_duct import TwoPhaseDuct
from hxdoc.surfaces.wall import Wall

_TUBE, _PIPE = "tubes.outer_diameter", "shell.inner_diameter"
_LENGTH, _COUNT, _INSTALLED = "tubes.length", "tubes.count", "tubes.installed_length"
_SECTIONS, _HAIRPINS = "tubes.sections", "tubes.hairpins"
_ANNULUS = {"D": _PIPE, "n": _COUNT, "d": _TUBE}
# The smallest circle around 1, 2, 3 … equal circles, in their diameters, rounded down.
_PACKED = (1, 2, 2.154, 2.414, 2.701, 3, 3, 3.304, 3.613, 3.813, 3.923, 4.029, 4.236)


def run(calc: Calculation, design: DoublePipe, reference: Calculation | None) -> Rating:
    """Solves the double pipe, and checks its drops and any vapour's velocity."""
    surface = _DoublePipe(design)
    rating = solve(calc, design, surface, reference)
    hydraulics.without_nozzles(calc, rating, surface)
    for side, stream in surface.by_side(rating.exchange).items():
        surface.check_vapour(calc, side, stream)
    summary.sum_up(calc, rating)
    return rating


def _smallest_circle(count: Magnitude) -> Magnitude:
    """Beyond the table, Oler's bound: n ≤ 2·area/√3 + perimeter/2 + 1 for the centres' circle."""
    a, b = np.pi / np.sqrt(12), np.pi / 2
    centres = (np.sqrt(b**2 + 4 * a * (count - 1)) - b) / (2 * a)
    return np.maximum(np.interp(count, np.arange(1, len(_PACKED) + 1), _PACKED), centres + 1)


def _built_length(calc: Calculation) -> Value:
    """That of the whole sections, where the unit is made of such."""
    return calc.get(_INSTALLED) or calc[_LENGTH]


def _diameter(calc: Calculation, side: str) -> Value:
    if side == "tube_side":
        return calc["tubes.inner_diameter"]
    name = f"{side}.hydraulic_diameter"
    return calc.get(name) or calc.apply(ducts.ANNULUS_DIAMETER, name, **_ANNULUS)


def _on_heated_diameter(calc: Calculation, annulus: duct.Duct) -> duct.Duct:
    side, nu = annulus.side, annulus.bulk.kinematic_viscosity
    diameter = calc.apply(ducts.HEATED_DIAMETER, f"{side}.heated_diameter", **_ANNULUS)
    name = f"{side}.heated_reynolds"
    reynolds = calc.apply(basics.REYNOLDS, name, u=annulus.velocity, d=diameter, nu=nu)
    slenderness = calc.apply(basics.RATIO, f"{side}.heated_length_ratio", a=_LENGTH, b=diameter)
    # The larger diameter overstates the Reynolds number, so the hydraulic one tells the regime.
    calc.check("kern_annulus", annulus.reynolds, at_least=LAMINAR_LIMIT, severity="warn")
    heated = replace(annulus, diameter=diameter, reynolds=reynolds, slenderness=slenderness)
    return replace(annulus, heated=heated)


class _DoublePipe(TwoFilmSurface):
    def __init__(self, design: DoublePipe) -> None:
        super().__init__(Wall("tube", "tubes", design.tubes.material), (design.inner, design.outer))
        self.design = design
        counted = _HAIRPINS if design.tubes.hairpin_length else _SECTIONS
        is_divided = design.tubes.hairpin_length or design.tubes.section_length
        self.counted = counted if is_divided else None
        sizes = [_LENGTH]
        if is_divided:
            sizes.append(counted)
        if design.tubes.velocity:
            sizes.append(_COUNT)
        self.dimensions = (_TUBE, _PIPE, _LENGTH)
        self.headline = (*sizes, *self.results_by_side("pressure_drop"))
        by_side = self.results_by_side("velocity", "film_coefficient", "pressure_drop")
        self.compared = (*sizes, *by_side, "pumping_power")

    def size(self, calc: Calculation) -> Unknown:
        return Unknown(_LENGTH, measures.LONG_LENGTH, (-3, 6))

    def provides(self, calc: Calculation) -> Collection[str]:
        is_counted = _SECTIONS in calc or _HAIRPINS in calc
        return [COEFFICIENT, _LENGTH] if is_counted else [COEFFICIENT]

    def fixed(self, design: Calculation) -> list[str]:
        tubes = self.design.tubes
        is_given = tubes.length or tubes.sections or tubes.hairpins
        return [_COUNT] if is_given else [_COUNT, self.counted or _LENGTH]

    def take_over(self, calc: Calculation, design: Calculation) -> None:
        off_design.refuse_sizing(calc, self.design, {"tubes.velocity": _COUNT})

    def flow_area(self, calc: Calculation, stream: Stream) -> Value:
        self._cross_section(calc, stream)
        if stream.name == self.design.inner:
            name, di = "tube_side.flow_area", "tubes.inner_diameter"
            return calc.get(name) or calc.apply(ducts.TUBES_AREA, name, di=di, n=_COUNT)
        name = "shell_side.flow_area"
        return calc.get(name) or calc.apply(ducts.ANNULUS_AREA, name, D=_PIPE, n=_COUNT, d=_TUBE)

    def _cross_section(self, calc: Calculation, inside: Stream) -> None:
        bore(calc, "tubes")
        if _COUNT not in calc and not self.design.tubes.velocity:
            calc.found(_COUNT, 1, measures.COUNT, "constant", sentence="single_tube")
        count = count_for_velocity(calc, inside)
        if not self.design.shell:
            return
        pipe, tube = bore(calc, "shell"), calc[_TUBE]
        least = tube.magnitude * _smallest_circle(count.magnitude)
        calc.require(
            pipe.magnitude > least,
            _PIPE,
            lambda: (
                f"a bore of {pipe} has no room for {count} × {tube}",
                f"use a pipe wider than {spoken(least, measures.LENGTH)}",
            ),
        )

    def geometry(self, calc: Calculation, exchange: Exchange) -> None:
        calc.section("geometry", "surface")
        self._cross_section(calc, exchange.stream(self.design.inner))
        self.wall.look_up_conductivity(calc)
        if _LENGTH not in calc:
            self._length_of_sections(calc, _LENGTH)
        calc.apply(bundle.OUTSIDE_AREA, AREA, do=_TUBE, n=_COUNT, L=_LENGTH)
        if calc.trace and self.design.shell:
            sizes = {"tube": _TUBE, "bore": "tubes.inner_diameter", "pipe": _PIPE, "count": _COUNT}
            data = figure_sizes(calc, sizes)
            calc.say("text.sketch")
            calc.trace.figure(
                "sketch", "double_pipe", message("caption.sketch"), outer=self.design.outer, **data
            )

    def _length_of_sections(self, calc: Calculation, name: str) -> Value:
        if _SECTIONS not in calc:
            calc.apply(ducts.SECTIONS_OF_HAIRPINS, _SECTIONS, Nh=_HAIRPINS)
        each = calc.get("tubes.hairpin_length") or calc["tubes.section_length"]
        return calc.apply(ducts.LENGTH_OF_SECTIONS, name, N=_SECTIONS, Ls=each)

    def describes(self, side: str, stream: Stream) -> bool:
        has_duct = side == "tube_side" or self.design.shell is not None
        return has_duct and flow_is_described(stream)

    def condensing(self, calc: Calculation, side: str, stream: Stream) -> CondensingFilm:
        tubes = self.design.tubes
        if tubes.orientation == "vertical":
            if self.counted:
                cause = "condensate cannot drain through vertical sections in series"
                raise DesignError(Problem(cause, "use one section", "tubes.orientation"))
            return CondensingFilm(side, stream, "vertical", _LENGTH)
        if side == "tube_side":
            return CondensingFilm(side, stream, "inside", "tubes.inner_diameter", _COUNT)
        column = calc.get("tubes.column")
        if not column and np.any(calc[_COUNT].magnitude > 1):
            calc.section("geometry", "column")
            column = calc.apply(condensation.COLUMN, "tubes.column", n=_COUNT)
        return CondensingFilm(side, stream, "outside", _TUBE, column, tubes.inundation or "nusselt")

    def single_phase(self, calc: Calculation, side: str, stream: Stream) -> Side:
        tubes, bulk = self.design.tubes, bulk_properties(calc, stream)
        calc.section(side, f"{side}.flow")
        area, method = self.flow_area(calc, stream), tubes.method
        if side == "tube_side":
            passage = duct.flow_in_duct(
                calc, side, bulk, area, calc["tubes.inner_diameter"], _LENGTH
            )
            passage = replace(passage, is_level=tubes.orientation != "vertical")
            return DuctSide(passage, method, tubes.friction, tubes.material, self._losses)

        assert self.design.shell
        diameter = calc.own(f"{side}.hydraulic_diameter") or calc.apply(
            ducts.ANNULUS_DIAMETER, f"{side}.hydraulic_diameter", **_ANNULUS
        )
        passage = duct.flow_in_duct(calc, side, bulk, area, diameter, _LENGTH)
        # Between many tubes the annulus's laminar friction is the better guess than a tube's.
        ratio = calc.apply(ducts.DIAMETER_RATIO, f"{side}.diameter_ratio", **_ANNULUS)
        is_shaped = self.design.shell.method == "vdi"
        passage = replace(passage, shape="annulus", ratio=ratio.name, shaped_film=is_shaped)
        if is_shaped:
            method = "gnielinski"
        elif self.design.shell.method == "kern" and not stream.film:
            # The developed value of an annulus holds round one tube only.
            passage = replace(passage, shaped_film=not tubes.are_several)
            passage, method = _on_heated_diameter(calc, passage), "sieder-tate"
        elif not (stream.film or tubes.are_several):
            calc.when(
                passage.reynolds.magnitude < LAMINAR_LIMIT,
                lambda: calc.note("laminar_annulus", passage.reynolds),
            )
        return DuctSide(passage, method, tubes.friction, tubes.material, self._losses)

    def check_vapour(self, calc: Calculation, side: str, stream: Stream) -> None:
        """Of a stream that changes phase, where the design describes its passage."""
        is_inside = side == "tube_side"
        if not (is_inside or self.design.shell) or not vapour.open_section(calc, side, stream):
            return
        area, length = self.flow_area(calc, stream), _built_length(calc)
        vapour.check_in_duct(calc, side, stream, area, _diameter(calc, side), length)

    def two_phase_duct(self, calc: Calculation, side: str, stream: Stream) -> TwoPhaseDuct | None:
        if side == "shell_side" and not self.design.shell:
            return None
        is_level = self.design.tubes.orientation != "vertical"
        return TwoPhaseDuct(
            stream.flow,
            self.flow_area(calc, stream),
            _diameter(calc, side),
            _built_length,
            lambda calc, head: self._local_drop(calc, side, head),
            is_level,
            None if is_level or self.counted else _LENGTH,
            self.design.tubes.material,
        )

    def is_pool(self, stream: Stream) -> bool:
        is_outside = stream.name == self.design.outer and not self.design.shell
        is_given = stream.film or self.design.zones or "superheating" in stream.zones
        return is_outside and stream.state == "boiling" and not is_given

    def pool(self, calc: Calculation, side: str, stream: Stream) -> PoolBoiling | None:
        return PoolBoiling(side, stream, None) if stream.is_pool else None

    def usual_velocities(self, side: str) -> Range:
        return practice.LIQUID_IN_DUCT

    def complete_size(self, calc: Calculation, driving: Mapping[str, Value]) -> None:
        calc.section("performance", "installed")
        calc.apply(resistance.PER_LENGTH, PER_LENGTH, U=COEFFICIENT, do=_TUBE)
        if not self.counted or self.counted in calc:
            return
        if self.counted == _HAIRPINS:
            calc.apply(ducts.HAIRPINS, _HAIRPINS, L=_LENGTH, Ls="tubes.hairpin_length")
        else:
            calc.apply(ducts.SECTIONS, _SECTIONS, L=_LENGTH, Ls="tubes.section_length")
        length = self._length_of_sections(calc, _INSTALLED)
        if self.design.tubes.length and "duty_at_design_temperatures" not in calc:
            # What was found holds for the given length, but the pressure drops do not.
            calc.check("whole_sections", _LENGTH, at_least=length, severity="warn")
        area = calc.apply(bundle.OUTSIDE_AREA, "installed_area", do=_TUBE, n=_COUNT, L=length)
        if required := calc.get("required_area"):
            calc.apply(formulas.AREA_MARGIN, "installed_margin", A=area, Areq=required)
            name = "service_coefficient"
            calc.apply(ducts.SERVICE_COEFFICIENT, name, U=COEFFICIENT, Areq=required, A=area)

    def has_grown(self, calc: Calculation) -> bool:
        return _INSTALLED in calc

    def _losses(self, calc: Calculation, passage: duct.Duct, at_wall: Value) -> dict[str, Value]:
        side, length = passage.side, _built_length(calc)
        parts = {
            "friction": calc.apply(
                friction.DUCT_FRICTION_DROP,
                f"{side}.friction_drop",
                L=length,
                d=passage.diameter,
                **friction_operands(calc, passage, at_wall),
            )
        }
        by_kern = self.design.tubes.friction == "kern"
        is_stated = self.design.tubes.end_loss or self.design.tubes.return_loss
        if side == "tube_side" and by_kern and not is_stated:
            return parts
        return parts | {"local": self._local_drop(calc, side, head(passage))}

    def _local_drop(self, calc: Calculation, side: str, head: dict[str, Operand]) -> Value:
        sections = calc.get(_SECTIONS) or calc.found(
            _SECTIONS, 1, measures.COUNT, "constant", sentence="single_section"
        )
        if side == "tube_side":
            bends = duct_side.returns_between(calc, sections, friction.BEND_LOSS, "bend_return")
            return duct_side.local_drop(calc, side, head, bends)
        by_kern = self.design.tubes.friction == "kern"
        formula = friction.KERN_ANNULUS_LOCAL_DROP if by_kern else friction.ANNULUS_LOCAL_DROP
        name = f"{side}.local_drop"
        return calc.apply(formula, name, N=sections, **head)

    def conclusions(self, calc: Calculation) -> list[Message]:
        sizes = [message("conclusion.length", length=calc[_LENGTH])]
        if self.counted and "installed_margin" in calc:
            words = {"count": calc[self.counted], "margin": calc["installed_margin"]}
            sizes.append(message(f"conclusion.{self.counted}", length=calc[_INSTALLED], **words))
        return sizes
