"""Who made a seal: an OpenSSH signature of its manifest, made and checked by `ssh-keygen`."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from ..language.diagnostics import Diagnostic, InputError, Remedy
from .findings import Finding

SIGNATURE = "manifest.json.sig"
NAMESPACE = "ruleengine-seal"
_INSTALL = "install OpenSSH 8.1 or later; on Windows it is the optional feature OpenSSH Client"
_ARMOUR = re.compile(rb"-----BEGIN SSH SIGNATURE-----[\w+/=\r\n]+-----END SSH SIGNATURE-----\s*")
_PUBLIC_KEY = re.compile(r"^((?:ssh|ecdsa|sk)-\S+ [\w+/=]+)(?:\s|$)", re.MULTILINE)


class _NoKeygen(Exception):
    """There is no `ssh-keygen` that knows signatures."""


def _keygen(action: str, *more: str | Path, **how: Any) -> subprocess.CompletedProcess[bytes]:
    if not (program := shutil.which("ssh-keygen")):
        raise _NoKeygen("the program ssh-keygen is not installed")
    command = [program, "-Y", action, "-n", NAMESPACE, *map(str, more)]
    done = subprocess.run(command, capture_output=True, check=False, **how)
    if done.returncode and re.search(rb"(?i)option\W+Y\b|^usage:", done.stderr):
        raise _NoKeygen("this computer's ssh-keygen is too old")
    return done


def _with_line_feeds(signature: bytes) -> bytes:
    """On Windows it is written with CR LF, which OpenSSH before 9.5 cannot read."""
    return signature.replace(b"\r\n", b"\n")


def sign(manifest: bytes, key: Path) -> bytes:
    """`ssh-keygen` asks for the key's passphrase itself, so that we never see it."""
    if not key.is_file():
        hint = "make one with: ssh-keygen -t ed25519 -f KEY"
        raise InputError(Diagnostic(f"{key} cannot be read: there is no such key", hint=hint))
    # Where it sees a screen it asks through a program, which is seldom there unless it is named.
    screens = () if "SSH_ASKPASS" in os.environ else ("DISPLAY", "WAYLAND_DISPLAY")
    environment = {name: value for name, value in os.environ.items() if name not in screens}
    with tempfile.TemporaryDirectory() as folder:
        file, made = Path(folder, "manifest"), Path(folder, "manifest.sig")
        file.write_bytes(manifest)
        try:
            done = _keygen("sign", "-f", key.absolute(), file, env=environment)
        except _NoKeygen as cause:
            raise InputError(Diagnostic(f"it cannot be signed: {cause}", hint=_INSTALL)) from None
        signature = _with_line_feeds(made.read_bytes()) if made.exists() else b""
    if done.returncode or not _ARMOUR.fullmatch(signature):
        said = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        hint = "give the private key, which only you may be able to read"
        raise InputError(Diagnostic(f"{key} cannot sign: {said}", hint=hint))
    return signature


def public_keys(path: Path) -> list[str]:
    try:
        text = path.read_bytes()[:100_000].decode("utf-8-sig", "replace")
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from None
    if not (keys := _PUBLIC_KEY.findall(text)):
        hint = "it is the file ending in .pub, one line that starts like ssh-ed25519"
        raise InputError(Diagnostic(f"{path} is no public key of OpenSSH", hint=hint))
    return keys


def checked(manifest: bytes, signature: bytes | None, signer: Path | None) -> list[Finding]:
    """`signer` holds the public keys of which one must have signed."""
    keys = public_keys(signer) if signer else []
    if signature is None:
        return [Finding("FAILED", "signature", "the seal is not signed")] if signer else []
    try:
        return [_finding(manifest, _with_line_feeds(signature), keys, signer)]
    except _NoKeygen as cause:
        if signer:
            message = f"the signature was NOT CHECKED: {cause}"
            raise InputError(Diagnostic(message, hint=_INSTALL)) from None
        return [Finding("caution", "signature", f"NOT CHECKED, since {cause}: {_INSTALL}")]


def _finding(manifest: bytes, signature: bytes, keys: list[str], signer: Path | None) -> Finding:
    with tempfile.TemporaryDirectory() as folder:
        file, allowed = Path(folder, "signature"), Path(folder, "allowed")
        file.write_bytes(signature)
        allowed.write_bytes("".join(f"signer {key}\n" for key in keys).encode())
        sound = _keygen("check-novalidate", "-s", file, input=manifest)
        key = re.search(r"\S+ key SHA256:\S+", sound.stdout.decode(errors="replace"))
        if sound.returncode or not key or not _ARMOUR.fullmatch(signature):
            return Finding("FAILED", "signature", "it is not a signature of this seal")
        made = f"made with the {key[0]}"
        if not signer:
            advice = ". To check whose key that is, give the sender's public key ("
            return Finding("ok", "signature", made, Remedy("signer", advice, ")"))
        if _keygen("verify", "-s", file, "-f", allowed, "-I", "signer", input=manifest).returncode:
            return Finding("FAILED", "signature", f"{made}, which is NOT that of {signer.name}")
    return Finding("ok", "signature", f"{made}, which is that of {signer.name}")
