import shutil
import subprocess
from pathlib import Path

import pytest
from forging import entries_of, replacing, rewrite

pytestmark = pytest.mark.skipif(not shutil.which("ssh-keygen"), reason="OpenSSH is not installed")


@pytest.fixture
def keys(cli):
    for name in ("yard", "other"):
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", name], check=True)


def test_a_signature_says_who_made_the_seal(cli, keys, small):
    fingerprint = cli(*small).stdout.split()[-1]
    assert "not signed" in cli("verify", "small.zip", "--signer", "yard.pub", status=1).stdout
    assert cli(*small, "--sign", "yard").stdout.split()[-1] == fingerprint
    said = cli("verify", "small.zip", "--signer", "yard.pub").stdout
    assert "which is that of yard.pub" in " ".join(said.split())
    assert "NOT that of" in cli("verify", "small.zip", "--signer", "other.pub", status=1).stdout

    comment = replacing("rules/1-own0/clause.yaml", b"inputs:", b"# a comment\ninputs:")
    said = cli("verify", rewrite("small.zip", comment, mend=True), status=1).stdout
    assert "not a signature of this seal" in said


def test_it_can_be_checked_with_openssh_alone(cli, keys, small):
    cli(*small, "--sign", "yard")
    entries = entries_of("small.zip")
    Path("manifest.json.sig").write_bytes(entries["manifest.json.sig"])
    Path("signers").write_text("yard " + Path("yard.pub").read_text())
    command = "ssh-keygen -Y verify -f signers -I yard -n ruleengine-seal -s manifest.json.sig"
    done = subprocess.run(command.split(), input=entries["manifest.json"], capture_output=True)
    assert done.returncode == 0 and b"Good" in done.stdout


def test_wrong_keys_are_refused_with_the_cause(cli, keys, small, sealed):
    assert "no such key" in cli(*small, "--sign", "none", status=2).stderr
    Path("text").write_text("no key")
    assert "cannot sign" in cli(*small, "--sign", "text", status=2).stderr
    assert not Path("small.zip").exists()
    assert "no public key" in cli("verify", sealed[0], "--signer", "yard", status=2).stderr
