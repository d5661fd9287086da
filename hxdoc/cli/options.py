"""Arguments that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

DesignPath = Annotated[Path, typer.Argument(metavar="FILE", help="A design file.")]
Overrides = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help='Override a key, as in --set cold.mass_flow="12 kg/s". The value ? leaves it out.',
    ),
]
AllowOutside = Annotated[
    bool, typer.Option("--allow-outside", help="Let the design refer to files outside its folder.")
]
Templates = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Templates that take the place of hxdoc's.")
]
Dxf = Annotated[bool, typer.Option("--dxf", help="Also write the drawings as DXF.")]
Datasheet = Annotated[
    bool, typer.Option("--datasheet", help="Also write the data sheet on its own.")
]
Xlsx = Annotated[bool, typer.Option("--xlsx", help="Also write a live workbook.")]
Docx = Annotated[bool, typer.Option("--docx", help="Also write a Word file.")]
Report = Annotated[Path, typer.Argument(metavar="REPORT.pdf", help="A report.")]
Trust = Annotated[
    list[Path] | None,
    typer.Option(metavar="CERT_OR_DIR", help="A certificate to trust, or a folder of them."),
]
Strict = Annotated[bool, typer.Option("--strict", help="Take what stays open for a failure.")]
