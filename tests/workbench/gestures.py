"""What a user does on a page."""

_FILES = """files => {
  const transfer = new DataTransfer();
  for (const [name, bytes] of files) transfer.items.add(new File([new Uint8Array(bytes)], name));
  return transfer;
}"""


def drop(page, *paths):
    page.wait_for_function("window.did_handshake")
    transfer = page.evaluate_handle(_FILES, [[one.name, list(one.read_bytes())] for one in paths])
    page.dispatch_event("main", "drop", {"dataTransfer": transfer})


def press(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()


def choose(page, field, option):
    page.get_by_label(field, exact=True).click()
    press(page, option, "option")


def download(page, button, folder):
    with page.expect_download() as started:
        press(page, button)
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def cell(page, row, column):
    return page.locator(f'.ag-row[row-index="{row}"] .ag-cell[col-id="{column}"]')


def type_in(page, field, text):
    page.get_by_label(field, exact=True).fill(text)
    page.get_by_label(field, exact=True).press("Enter")


def settled(page):
    """Waits until no work is under way, and nothing is faded."""
    page.wait_for_function("!document.querySelector('.wb-task, .wb-panel[aria-busy=true]')")
