"""Edits a seal as a forger would."""

import hashlib
import json
import zipfile


def entries_of(source):
    with zipfile.ZipFile(source) as zipped:
        return {name: zipped.read(name) for name in zipped.namelist()}


def rewrite(source, *changes, mend=False):
    """To `mend` is to list every file in the manifest, under its new digest."""
    entries = entries_of(source)
    for change in changes:
        change(entries)
    if mend:
        manifest = json.loads(entries["manifest.json"])
        listed = (name for name in entries if not name.startswith("manifest.json"))
        manifest["files"] = {name: hashlib.sha256(entries[name]).hexdigest() for name in listed}
        entries["manifest.json"] = json.dumps(manifest).encode()
    with zipfile.ZipFile("edited.zip", "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, content in entries.items():
            zipped.writestr(name, content)
    return "edited.zip"


def replacing(name, old, new, count=1):
    def change(entries):
        assert old in entries[name]
        entries[name] = entries[name].replace(old, new, count)

    return change


another_build = replacing("manifest.json", b'"build": "', b'"build": "x')
another_matplotlib = replacing("manifest.json", b'"matplotlib": "', b'"matplotlib": "x')
