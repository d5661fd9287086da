"""The commands that make identities, sign and timestamp."""

import enum
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from hxdoc.cli.options import Report
from hxdoc.cli.status import plain_errors
from hxdoc.cli.terminal import show
from hxdoc.errors import RefusedError

commands = typer.Typer()
identities = typer.Typer(help="Make a signing identity.", no_args_is_help=True)
commands.add_typer(identities, name="identity")


class Role(enum.StrEnum):
    PREPARED = "prepared"
    CHECKED = "checked"
    APPROVED = "approved"


def _passphrase(*, is_new: bool = False) -> str:
    if (passphrase := os.environ.get("HXDOC_PASSPHRASE")) is not None:
        return passphrase
    if not sys.stdin.isatty():
        raise RefusedError("there is no terminal to ask for the passphrase", "set HXDOC_PASSPHRASE")
    return str(typer.prompt("Passphrase", hide_input=True, confirmation_prompt=is_new, err=True))


@identities.command("new")
def new_identity(
    name: Annotated[str, typer.Option(help="The signer's name.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="ID.p12", help="The key file.")],
) -> None:
    """Make a self-signed identity, and its public certificate beside it as ID.pem.

    The passphrase comes from a prompt or from HXDOC_PASSPHRASE.
    """
    from hxdoc.archive import identity

    with plain_errors():
        certificate = identity.create(name, output, lambda: _passphrase(is_new=True))
    show(f"Wrote {output}, which you keep to yourself.")
    show(f"Wrote {output.with_suffix('.pem')}, which you give to those who verify your reports.")
    show(f"Its SHA-256 fingerprint is {identity.fingerprint(certificate)}")


@commands.command()
def sign(
    report: Report,
    role: Annotated[Role, typer.Option(case_sensitive=False, help="The box to sign in.")],
    key: Annotated[
        Path, typer.Option("--identity", metavar="ID.p12", help="A PKCS#12 file, or a PEM key.")
    ],
    certificate: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The certificate of a PEM key.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT", help="By default, in place.")
    ] = None,
    accept_failed: Annotated[
        str | None, typer.Option(metavar="REASON", help="Why a failed check may be approved.")
    ] = None,
    timestamp_url: Annotated[
        str | None, typer.Option(metavar="URL", help="An RFC 3161 timestamp service.")
    ] = None,
) -> None:
    """Sign a report. The passphrase comes from a prompt or from HXDOC_PASSPHRASE."""
    from hxdoc.archive import identity, signing

    with plain_errors():
        signature = signing.sign(
            report,
            role.value,
            lambda: identity.load(key, certificate, _passphrase),
            output=output,
            accepted=accept_failed,
            timestamp_url=timestamp_url,
        )
    locked = " It is now locked." if role is Role.APPROVED else ""
    show(f"{signature.name} signed {output or report} as {role.value}.{locked}")


@commands.command()
def timestamp(
    report: Report,
    timestamp_url: Annotated[
        str, typer.Option(metavar="URL", help="An RFC 3161 timestamp service.")
    ],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT", help="By default, in place.")
    ] = None,
) -> None:
    """Renew a report with a document timestamp, which proves that its signatures exist by now."""
    from hxdoc.archive import renewal

    with plain_errors():
        token = renewal.renew(report, timestamp_url, output)
    show(f"{token.service} timestamped {output or report} at {token.time:%Y-%m-%d %H:%M} UTC.")
