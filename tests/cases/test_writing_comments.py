"""A comment comes back as it was typed, and the rest of its table stays as it was."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from places import EXAMPLES

from ruleengine import InputError
from ruleengine.api.inner import Review
from ruleengine.cases.comments import NEW_TABLE, _read, with_comment
from ruleengine.sheets.grid import ReadOptions
from ruleengine.sheets.reading import read_grid

pytestmark = pytest.mark.filterwarnings("ignore::ruleengine.RuleEngineWarning")

PLAIN = ReadOptions()
TYPED = '=SUM(A1); "26 mm", <b>용접부</b>\n\n# 2\t| x'
OWN = (
    '# Class\r\nNr;Case;Comment;Status;Blatt\r\n7;A; Größe, "x" ;Open;3\r\n\r\n8;;"a\nb";open;\r\n'
)


def written(content, number, options=PLAIN, **cells):
    return with_comment("c.csv", content, options, number, cells)


def read(content):
    return list(_read(read_grid("c.csv", content), {}))


@pytest.fixture
def review(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES / "revisions", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return lambda old="a.yaml", new="b.yaml": Review(Path(old), Path(new), None, lambda _: None)


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("text", [TYPED, "'=1", "'a", "- 2", "# 3", '"', "1,5", ";;;;;;;;;;"])
def test_a_text_comes_back(separator, text):
    table = NEW_TABLE.replace(b",", separator.encode())
    table = written(table, "1", text=text, author=text, state="open")
    table = written(written(table, "2", text=text, state="open"), "1", reply=text)
    first, second = read(table)
    assert first.text == first.author == first.reply == second.text == text


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [("", "utf-8"), ("\ufeff", "utf-8"), ("", "cp1252"), ("\ufeff", "utf-16-be")],
)
def test_only_its_own_row_changes(mark, encoding):
    def table(text):
        return (mark + text).encode(encoding)

    assert written(table(OWN), "8", state="closed") == table(OWN.replace(";open;", ";closed;"))
    added = written(table(OWN.rstrip()), "9", id="B", text="=Maß; 2", state="open", author="")
    assert added == table(OWN + '9;B;"\'=Maß; 2";open;\r\n')


def test_a_column_is_added_when_it_is_needed():
    first, second = read(written(OWN.encode(), "8", reply="Yes"))
    assert (first.text, first.others, second.reply) == ('Größe, "x"', {"Blatt": "3"}, "Yes")
    renamed = ReadOptions(columns={"Blatt": "reply"})
    assert written(OWN.encode(), "8", renamed, reply="Yes").endswith(b'b";open;Yes\r\n')


def test_what_cannot_be_written_back_is_refused(tmp_path):
    with pytest.raises(InputError, match="cp1252 text, which cannot hold `용`"):
        written(OWN.encode("cp1252"), "8", reply="용")
    with pytest.raises(InputError, match="has no text"):
        written(NEW_TABLE, "1", text=" \n", state="open")
    with pytest.raises(InputError, match="#N/A"):
        written(NEW_TABLE, "1", text="#N/A", state="open")
    book = openpyxl.Workbook()
    book.active.append(["number", "id", "text", "state"])
    book.save(tmp_path / "c.xlsx")
    with pytest.raises(InputError, match=r"(?s)cannot be written back.*CSV UTF-8"):
        written((tmp_path / "c.xlsx").read_bytes(), "1", text="x", state="open")


def test_the_commands_print_what_was_saved(review, cli):
    review().write("H6-SF (removed)", "=Class", TYPED)
    found = review()
    [_, comment] = found.comments_on("H6-SF (removed)")
    assert (comment.number, comment.author, comment.text) == ("6", "=Class", TYPED)
    found.answer(comment, "-2 mm", "closed")
    assert "Reply: -2 mm" in cli("revisions", "a.yaml", "b.yaml").stdout
    cli("report", "b.yaml", "-o", "b.html")
    cli("revisions", "a.yaml", "b.yaml", "-o", "changes.xlsx")
    *_, cells = openpyxl.load_workbook("changes.xlsx")["Comments"].rows
    assert [(cell.value, cell.data_type) for cell in cells[4:6]] == [(TYPED, "s"), ("-2 mm", "s")]
    with pytest.raises(InputError, match=r"comments\.csv has changed on the disk"):
        found.answer(comment, "Too late", "open")


def test_an_id_that_two_cases_have_had_is_marked(review):
    cases = Path("hot-spots-b.csv")
    cases.write_text(cases.read_text().replace("H6-US", "H6-SA"))
    Path("comments.csv").write_bytes(NEW_TABLE)
    review().write("H6-SA", "", "New")
    assert [one.written for one in review().comments_on("H6-SA")] == ["H6-SA (present)"]


def test_a_first_comment_makes_a_table_and_replaces_nothing(review):
    file, table = Path("a.yaml"), Path("a-comments.csv")
    text = file.read_text()
    file.write_text(text + "comments: checked twice\n")
    with pytest.raises(InputError, match="a key `comments` that names no table"):
        review("b.yaml", "a.yaml").write("", "", "x")
    file.write_text(text)
    table.write_text("mine")
    with pytest.raises(InputError, match="does not name it"):
        review("b.yaml", "a.yaml").write("", "", "x")
    table.unlink()
    review("b.yaml", "a.yaml").write("", "", TYPED)
    assert file.read_text() == text + "comments: a-comments.csv\n"
    assert [(one.number, one.text) for one in review("b.yaml", "a.yaml").comments] == [("6", TYPED)]
