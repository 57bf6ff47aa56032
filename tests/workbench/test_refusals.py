import socket
import sys
from contextlib import suppress
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest
from places import ROOT

from ruleengine import InputError
from ruleengine.workbench import folder as own
from ruleengine.workbench.calculation import Sources

SOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


@pytest.fixture
def entered(folder, monkeypatch):
    monkeypatch.chdir(folder)


def link(path, target):
    with suppress(OSError):
        path.symlink_to(target)
    if not path.is_symlink():
        pytest.skip("this user or this system cannot make links")


@pytest.mark.slow
def test_only_the_printed_address_is_served(address):
    url = urlsplit(address)
    token = url.path.strip("/")

    def status(path, headers=(), method="GET"):
        connection = HTTPConnection("127.0.0.1", url.port, timeout=60)
        connection.request(method, path, headers=dict(headers))
        with connection.getresponse() as response:
            return response.status

    assert len(token) >= 32
    ways = [
        ("/seal", {}, 200),
        ("/mesh/a/points", {}, 404),
        ("/_nicegui_ws/socket.io/?EIO=4&transport=websocket", SOCKET, 101),
    ]
    for path, headers, served in ways:
        assert status(f"/{token}{path}", headers | {"Origin": f"http://{url.netloc}"}) == served
        for wrong in ("", f"/{token[:-1]}", f"/{token}x", f"/x/{token}", "/%C3%A9"):
            assert status(wrong + path, headers) == 403
        for foreign in (
            {"Host": f"example.invalid:{url.port}"},
            {"Host": "127.0.0.1"},
            {"Origin": "http://example.invalid"},
            {"Origin": f"http://127.0.0.1:{url.port + 1}"},
            {"Origin": "null"},
        ):
            assert status(f"/{token}{path}", headers | foreign) == 403
    for long in ({"Content-Length": str(own.MAX_BYTES + 1)}, {"Transfer-Encoding": "chunked"}):
        assert status(url.path, long, "POST") == 413

    listening = [one.laddr for one in psutil.net_connections() if one.status == "LISTEN"]
    assert [ip for ip, port in listening if port == url.port] == ["127.0.0.1"]


def test_a_port_in_use_and_a_folder_that_cannot_be_used(cli, folder):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert (
            f"port {port} cannot be used"
            in cli("workbench", folder, "--port", port, status=2).output
        )
    assert "cannot use nowhere" in cli("workbench", "nowhere", status=2).output
    assert "never written to" in cli("workbench", ROOT / "rules/csr-bc", status=2).output


@pytest.mark.usefixtures("entered")
@pytest.mark.parametrize(
    "names",
    [
        ["../a.csv"],
        ["/a.csv"],
        ["b/a.csv"],
        [".a.csv"],
        ["a\0.csv"],
        ["a.py"],
        *([["NUL.csv"], ["ship:old.csv"]] if sys.platform == "win32" else []),
        ["Edition.yaml"],
        ["a.csv", "A.csv"],
        [f"{n}.csv" for n in range(own.MAX_FILES + 1)],
    ],
)
def test_uploads_that_are_refused_leave_nothing(names, tmp_path):
    before = set(tmp_path.rglob("*"))
    with pytest.raises(InputError):
        own.keep([("good.csv", b"1"), *((name, b"1") for name in names)])
    assert set(tmp_path.rglob("*")) == before


@pytest.mark.usefixtures("entered")
def test_an_upload_takes_the_place_of_no_other():
    assert own.keep([("a.csv", b"1")]) == own.keep([("a.csv", b"1")]) == ["uploads/a.csv"]
    assert own.keep([("a.csv", b"2"), ("b.csv", b"")]) == ["uploads/2/a.csv", "uploads/2/b.csv"]
    assert Path("uploads/a.csv").read_bytes() == b"1"


@pytest.mark.usefixtures("entered")
def test_an_upload_follows_no_link(tmp_path):
    own.keep([("a.csv", b"1")])
    link(Path("uploads/c.csv"), tmp_path / "c.csv")
    assert own.keep([("c.csv", b"3")]) == ["uploads/2/c.csv"] and not (tmp_path / "c.csv").exists()
    Path("uploads/2/a.csv").write_bytes(b"2")
    link(Path("uploads/3"), tmp_path)
    with pytest.raises(InputError, match="outside"):
        own.keep([("a.csv", b"3")])


@pytest.mark.usefixtures("entered")
def test_rules_outside_and_long_files_are_not_read(folder, own_rules):
    outside = own_rules("define: {y: {formula: 1}}")
    (folder / "mine").mkdir()
    (folder / "mine/edition.yaml").write_text(f"format: 1\namends: ../../{outside.name}\n")
    for rules in (str(outside), "./mine"):
        with pytest.raises(InputError, match="outside the workbench's folder"):
            Sources().load(rules)
    with Path("long.csv").open("wb") as file:
        file.truncate(own.MAX_BYTES + 1)
    with pytest.raises(InputError, match="is over 100 MB"):
        Sources().opened(Path("long.csv"))


@pytest.mark.usefixtures("entered")
def test_rules_behind_a_link_are_not_read(folder, own_rules):
    link(folder / "link", own_rules("define: {y: {formula: 1}}"))
    with pytest.raises(InputError, match="outside the workbench's folder"):
        Sources().load("./link")


@pytest.mark.usefixtures("entered")
@pytest.mark.parametrize(
    "named",
    [
        "rules: csr-bc\ncases: ../secret.csv",
        "rules: csr-bc\ncases: capesize.csv\ncomments: ../secret.csv",
        "rules: csr-bc\ncases: capesize.csv\nfrom: {rules: csr-bc, cases: ../secret.csv}",
        "rules: abs-springing\nid: a\nset: {rigid_rao: ../secret.csv}",
        *(
            f"rules: csr-bc\nmodel: {{files: {files}, length_unit: mm, stress_unit: MPa}}"
            for files in ("[../secret.csv]", "[up.bdf, a.op2]", "[whole.bdf, a.op2]")
        ),
        *(
            f"rules: dnv-c203\nrecord: {{files: '{files}', column: a, modulus: 206 GPa}}"
            for files in ("..", "../*.csv", "*/../../s*.csv", "**/../s*.csv", "{tmp}/s*.csv")
        ),
    ],
)
def test_no_kind_of_file_is_read_from_outside(named, tmp_path):
    (tmp_path / "secret.csv").write_text("confidential,1\n")
    Path("logs").mkdir()
    Path("a.op2").write_bytes((ROOT / "examples/knuckle/knuckle.op2").read_bytes()[:5000])
    for deck, path in (("up.bdf", "../secret.csv"), ("whole.bdf", tmp_path / "secret.csv")):
        Path(deck).write_text(f"CEND\nBEGIN BULK\nINCLUDE '{path}'\nENDDATA\n")
    Path("ship.yaml").write_text(named.replace("{tmp}", tmp_path.as_posix()))
    sources = Sources()
    try:
        result = sources.load("ship.yaml").evaluate(**sources.arguments("ship.yaml"))
        said = str(result.totals.errors)
    except InputError as error:
        said = str(error)
    assert "outside the workbench's folder" in said and "confidential" not in said
    assert "secret" in named or ".bdf" in named or "secret" not in said


@pytest.mark.usefixtures("entered")
def test_a_file_that_is_missed_is_kept_where_it_is_looked_for_but_only_inside(tmp_path):
    Path("ours").mkdir()
    Path("ours/edition.yaml").write_text("format: 1")
    assert own.keep([("a.rao", b"1")], [Path("ship/data/a.rao")]) == ["ship/data/a.rao"]
    for place in ("..", ".workbench", "ours"):
        assert own.keep([("b.csv", b"1")], [Path(place, "b.csv")]) == ["uploads/b.csv"]
    with pytest.raises(InputError, match="outside"):
        own.keep([("c.csv", b"1")], [tmp_path / "c.csv"])


def test_without_its_extra_it_says_what_to_install_and_writes_nothing(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "nicegui", None)
    said = cli("workbench", status=2).output
    assert "needs nicegui" in said and 'pip install ".[workbench]"' in said
    assert list(tmp_path.iterdir()) == []


@pytest.mark.usefixtures("entered")
def test_json_lines_are_taken_like_any_file_of_cases():
    assert own.keep([("a.jsonl", b"{}")])[0] in own.files(own.CASE_SUFFIXES)
