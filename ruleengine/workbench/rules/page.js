"use strict";
// What the page Rules does in the browser.
Object.assign(wb, {
  words: [],

  // Shows an editor or an entry of the book, and gives it the keyboard.
  async enter(id) {
    const element = await wb.drawn(id, ".cm-content, .wb-edit");
    if (!element) return;
    if (element.closest(".wb-unmatched")) wb.search("");
    element.scrollIntoView({ block: "nearest" });
    const first = [".is-formula .cm-content, td > .wb-cell.is-formula", ".cm-content", ".wb-edit"].map((one) => element.querySelector(one));
    first.find(Boolean).focus({ preventScroll: true });
  },

  search(text) {
    const field = document.querySelector(".wb-search");
    field.value = text ?? field.value;
    const words = field.value.toLowerCase().split(/\s+/).filter(Boolean);
    let [section, found] = [null, 0];
    for (const part of document.querySelectorAll(".wb-front, .wb-section, .wb-entry")) {
      const isEntry = part.matches(".wb-entry");
      if (!isEntry) section = part;
      const content = `${section.textContent} ${part.firstChild.textContent} ${part.dataset.words}`.toLowerCase();
      const matches = isEntry && words.every((word) => content.includes(word));
      part.classList.toggle("wb-unmatched", words.length > 0 && !matches && !part.querySelector(".wb-editor"));
      if (matches) section.classList.remove("wb-unmatched");
      found += matches;
    }
    document.querySelector(".wb-found").textContent = words.length ? `${found || "Nothing"} found` : "";
  },

  async openBook(id, words) {
    wb.words = words;
    document.getElementById("wb-words").replaceChildren(...words.map(({ label, detail }) => new Option(detail, label)));
    if (!words.length || !(await wb.drawn(id))) return;
    wb.search();
    if (!wb.hasBook) wb.returnTo(history.state);
    wb.hasBook = true;
  },

  // Each entry of the browser's history holds the reader's place: the search, and the part at the top.
  notePlace() {
    const book = document.querySelector(".wb-book");
    const below = (part) => part.getBoundingClientRect().top - book.getBoundingClientRect().top;
    const at = [...book.children].findIndex((part) => below(part) + part.offsetHeight > 0 && part.offsetHeight);
    if (wb.hasBook && at >= 0) history.replaceState({ at, top: below(book.children[at]), search: document.querySelector(".wb-search").value }, "");
  },

  async returnTo(place) {
    if (!place) return;
    const book = document.querySelector(".wb-book");
    wb.search(place.search);
    // Entries get their true heights only as they come into sight.
    for (let frame = 0; frame < 4 && book.children[place.at]; frame++) {
      book.scrollTop += book.children[place.at].getBoundingClientRect().top - book.getBoundingClientRect().top - place.top;
      await new Promise(requestAnimationFrame);
    }
  },

  noteAddress() {
    wb.shownAddress = location.href;
    wb.notePlace();
  },

  async setUpEditor(component) {
    const [editor, CM] = await Promise.all([component.editorPromise, import("nicegui-codemirror")]);
    const { label, kind } = component.$el.dataset;
    const complete = (context) => {
      const word = context.matchBefore(/\b[A-Za-z_]\w*/);
      return word || context.explicit ? { from: word?.from ?? context.pos, options: wb.words, validFor: /^\w*$/ } : null;
    };
    const oneLine = CM.EditorState.transactionFilter.of((change) => (change.isUserEvent("input") &&
      !change.isUserEvent("input.paste") && change.newDoc.lines > change.startState.doc.lines ? [] : change));
    const extensions = [
      CM.EditorView.contentAttributes.of({ "aria-label": label }),
      kind === "prose" ? [] : CM.EditorState.languageData.of(() => [{ autocomplete: complete }]),
      kind === "yaml" ? [] : oneLine,
    ];
    editor.dispatch({ effects: CM.StateEffect.appendConfig.of(extensions) });
    // Enter takes a name from the list only once an arrow key has chosen it.
    let isChosen = false;
    editor.dom.addEventListener("keydown", ({ key, isTrusted }) => {
      if (!isTrusted) return;
      if (key === "Enter" && !isChosen) editor.contentDOM.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape" }));
      isChosen = key === "ArrowDown" || key === "ArrowUp";
    }, true);
    editor.setTabFocusMode(kind !== "yaml");
  },

  async mark(id, text, marks) {
    const cell = await wb.drawn(id);
    if (cell?.matches(".wb-cell")) {
      if (cell.value === text) [cell.dataset.marked, cell.title] = [marks[0]?.severity ?? "", marks[0]?.title ?? ""];
      return;
    }
    if (!(await wb.drawn(id, ".cm-content"))) return;
    const component = getElement(id);
    if (component.editor.state.doc.toString() !== text) return;
    component.$el.dataset.marked = marks[0]?.severity ?? "";
    component.setDecorations(marks.filter(({ from, to }) => from < to).map(({ from, to, severity, title }) =>
      ({ kind: "mark", from, to, class: `wb-mark is-${severity}`, attributes: { title } })));
  },
});

// Back returns from a link in the book. The place is noted before the link is followed.
addEventListener("click", ({ target }) => {
  if (!target.closest(".wb-book, .wb-contents")) return;
  wb.notePlace();
  if (target.closest('[data-link], a[href^="#"]')) history.pushState(history.state, "");
}, true);
addEventListener("scrollend", ({ target }) => target.matches?.(".wb-book") && wb.notePlace(), true);
addEventListener("popstate", ({ state }) => location.href === wb.shownAddress && wb.returnTo(state));

addEventListener("input", ({ target }) => {
  if (target.matches(".wb-search")) wb.search(target.value);
  // A cell offers names once it holds a letter, and not while a number is typed.
  if (target.matches(".wb-cell.is-formula")) target.setAttribute("list", /^[a-z]/i.test(target.value) ? "wb-words" : "");
});
