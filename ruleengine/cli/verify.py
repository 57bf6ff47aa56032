"""`ruleengine verify`."""

import sys
from pathlib import Path

import click

from .. import api
from . import options as o
from .streams import print_blocks, print_json, say


@click.command("verify")
@click.argument("file", type=click.Path(path_type=Path, readable=False), metavar="FILE.zip")
@click.option("--fingerprint", default="", metavar="DIGEST", help="The one that the sender stated.")
@click.option("--signer", metavar="KEY.pub", help="The public key that must have signed it.")
@click.option(
    "--model",
    "--records",
    multiple=True,
    metavar="PATH",
    help="A file or folder of its model or its records, to read again. May be repeated.",
)
@o.strict("there is a caution")
@o.output("a fresh report from the sealed rules and inputs, .html or .pdf")
@o.formats("table", "json")
def command(
    file: Path,
    fingerprint: str,
    signer: str | None,
    model: tuple[str, ...],
    strict: bool,
    output: Path | None,
    format: str,
) -> None:
    """Check a sealed submission and recompute it."""
    verification = api.verify(file, fingerprint, strict, signer, model)
    if format == "json":
        print_json(verification.to_dict())
    else:
        print_blocks(verification.blocks())
    if output and verification.replayed:
        verification.report(output)
        say(f"wrote {output}")
    sys.exit(0 if verification.ok else 1)
