"""The part of a record that describes how a shell-and-tube unit is built."""

from pydantic import BaseModel, ConfigDict


class Construction(BaseModel):
    """What the drawings of a shell-and-tube unit need beyond its results. Lengths are in metres.

    `tema` holds the three type letters. A plain BEM that the design does not name has none, nor
    have records of version 0.1.0. The shell stream crosses `centres` along y.
    """

    model_config = ConfigDict(allow_inf_nan=False, defer_build=True)

    type: str
    baffles: str
    arrangement: str
    orientation: str
    shell_stream: str
    states: dict[str, str]
    centres: list[tuple[float, float]]
    lanes: list[tuple[int, float]]
    pipes: dict[str, str]
    tema: str | None = None
    has_empty_windows: bool | None = None
