"""Two streams that exchange heat."""

from dataclasses import dataclass, replace

from hxdoc.streams.stream import Stream

DUTY = "exchanger.duty"
# The arrangement in which one stream makes two passes, and the other one.
TWO_TO_ONE = "two-to-one"
# The arrangement in which the passes of a bank run row by row against the outer stream.
BY_ROWS = "cross-counterflow"


@dataclass(frozen=True)
class Exchange:
    """`outer` names the stream that loses heat to the surroundings, if any is lost.

    `given` names what was known before the balance. `shell` is the TEMA letter. Of two passes
    against one, `single_pass` names the stream with one.
    """

    hot: Stream
    cold: Stream
    arrangement: str
    outer: str
    given: frozenset[str] = frozenset()
    shell: str = "E"
    single_pass: str = ""

    @property
    def streams(self) -> tuple[Stream, Stream]:
        return self.hot, self.cold

    def stream(self, name: str) -> Stream:
        return self.hot if name == "hot" else self.cold

    def other(self, stream: Stream) -> Stream:
        return self.cold if stream.is_hot else self.hot

    def interpolated(self) -> "Exchange":
        """The same streams, for the very many look-ups of their segments."""
        return replace(self, hot=self.hot.interpolated(), cold=self.cold.interpolated())

    def exact(self) -> "Exchange":
        """The reverse of `interpolated`."""
        return replace(self, hot=self.hot.exact(), cold=self.cold.exact())

    @property
    def is_zoned(self) -> bool:
        return any(stream.is_zoned for stream in self.streams)

    @property
    def sensible(self) -> list[Stream]:
        """The streams whose temperature follows their heat."""
        return [stream for stream in self.streams if stream.curve or not stream.saturation]

    @property
    def glides(self) -> bool:
        """Whether a stream changes its phase along a tabulated curve."""
        return any(stream.curve and stream.saturation for stream in self.streams)

    @property
    def has_effectiveness(self) -> bool:
        return bool(self.sensible) and not (self.is_zoned or self.glides)

    @property
    def is_parallel(self) -> bool:
        return self.arrangement == "parallel"

    @property
    def has_shells(self) -> bool:
        """Whether more shells in series bring the arrangement nearer to counterflow."""
        return self.arrangement == "multipass" or self.shell in "JX"

    @property
    def arrangement_key(self) -> str:
        """The key of the design file to change if the arrangement cannot reach its temperatures."""
        if self.single_pass:
            return f"{self.single_pass}.passes"
        return "exchanger.shells" if self.has_shells else "exchanger.arrangement"

    @property
    def needs_correction(self) -> bool:
        return len(self.sensible) == 2 and not self.is_one_pass

    @property
    def is_one_pass(self) -> bool:
        return self.arrangement in ("counterflow", "parallel")

    @property
    def has_rows(self) -> bool:
        return self.arrangement == BY_ROWS

    @property
    def changes_phase(self) -> bool:
        return any(stream.saturation for stream in self.streams)

    @property
    def facing(self) -> tuple[str, str]:
        """The cold temperatures at the hot inlet and at the hot outlet."""
        ends = self.cold.inlet, self.cold.outlet
        return ends if self.is_parallel else (ends[1], ends[0])

    @property
    def end_pairs(self) -> tuple[tuple[str, str], tuple[str, str]]:
        """The names of the hot and the cold temperature, at the hot inlet and at the hot outlet."""
        at_inlet, at_outlet = self.facing
        return (self.hot.inlet, at_inlet), (self.hot.outlet, at_outlet)
