"use strict";
// What the pages do in the browser, without asking the server.
const wb = {
  words: [],
  naturally: new Intl.Collator("en", { numeric: true }).compare,
  uploader: () => getElement(document.querySelector("main .wb-upload")).$refs.qRef,

  // The grid's rows are arrays that end in the digits which their numbers need.
  textAt: (at) => ({ data }) => data[at],
  numberAt: (at) => ({ data }) => (data[at] === null ? null : Number(data[at])),
  figure({ value, data }) {
    if (value === null) return "";
    if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
    const [digits, size] = [data.at(-1), Math.abs(value)];
    if (size && (size < 1e-4 || size >= 1e7)) return value.toExponential(digits - 1).replace("+", "");
    return size >= 10 ** digits ? value.toFixed(0) : String(Number(value.toPrecision(digits)));
  },

  // The server's scripts can arrive before the elements that they are about.
  async drawn(id, selector) {
    for (let frame = 0; frame < 300; frame++) {
      await new Promise(requestAnimationFrame);
      const element = getHtmlElement(id);
      if (element && (!selector || element.querySelector(selector))) return element;
    }
  },

  highlight(element) {
    document.querySelector(".wb-target")?.classList.remove("wb-target");
    for (let part = element; part; part = part.parentElement) if (part.open === false) part.open = true;
    if (element.closest(".wb-unmatched")) wb.search("");
    element.classList.add("wb-target");
    element.scrollIntoView({ block: element.matches("h3") ? "start" : "center" });
    element.tabIndex = -1;
  },

  async goToStep(id, name) {
    const sheet = await wb.drawn(id);
    const step = sheet?.querySelector(`[id="case-${CSS.escape(name)}"], [id="new0-${CSS.escape(name)}"]`);
    if (step) wb.highlight(step);
    else sheet?.closest(".wb-scroll").scrollTo(0, 0);
  },

  // Shows an editor or an entry of the book, and gives it the keyboard.
  async enter(id) {
    const element = await wb.drawn(id, ".cm-content, .wb-edit");
    if (!element) return;
    if (element.closest(".wb-unmatched")) wb.search("");
    element.scrollIntoView({ block: "nearest" });
    const first = [".is-formula .cm-content, .wb-cell.is-formula", ".cm-content", ".wb-edit"].map((one) => element.querySelector(one));
    first.find(Boolean).focus({ preventScroll: true });
  },

  async refocus(id) {
    const element = await wb.drawn(id, "[aria-label]");
    if (!element || document.activeElement !== document.body || wb.focused?.isConnected !== false) return;
    const fields = [...element.querySelectorAll(":is(input, button, .cm-content)[aria-label]")];
    (fields.find((one) => one.ariaLabel === wb.focused.ariaLabel) ?? fields.at(-1))?.focus();
  },

  async search(text) {
    const field = document.querySelector(".wb-search");
    if (text === undefined) await new Promise(requestAnimationFrame);
    else field.value = text;
    const words = field.value.toLowerCase().split(/\s+/).filter(Boolean);
    let [section, found] = [null, 0];
    for (const part of document.querySelectorAll(".wb-front, .wb-section, .wb-entry")) {
      const isEntry = part.matches(".wb-entry");
      if (!isEntry) section = part;
      const content = `${section.textContent} ${part.firstChild.textContent}`.toLowerCase();
      const matches = isEntry && words.every((word) => content.includes(word));
      part.classList.toggle("wb-unmatched", words.length > 0 && !matches && !part.querySelector(".wb-editor"));
      if (matches) section.classList.remove("wb-unmatched");
      found += matches;
    }
    document.querySelector(".wb-found").textContent = words.length ? `${found || "Nothing"} found` : "";
  },

  offer(words) {
    wb.words = words;
    document.getElementById("wb-words").replaceChildren(...words.map(({ label, detail }) => new Option(detail, label)));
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
};

addEventListener("focusin", ({ target }) => (wb.focused = target));
addEventListener("input", ({ target }) => {
  if (target.matches(".wb-search")) wb.search(target.value);
  // A cell offers names once it holds a letter, and not while a number is typed.
  if (target.matches(".wb-cell.is-formula")) target.setAttribute("list", /^[a-z]/i.test(target.value) ? "wb-words" : "");
});

// A link within a document, or a symbol, leads to its place there.
addEventListener("click", (event) => {
  const link = event.target.closest('[data-link], .ruleengine a[href^="#"]');
  if (!link) return;
  event.preventDefault();
  const target = document.getElementById(link.dataset.link ?? link.getAttribute("href").slice(1));
  if (!target) return;
  wb.highlight(target);
  target.focus({ preventScroll: true });
});
addEventListener("mouseover", ({ target }) => {
  const line = target.closest(".ruleengine :is(p, td, th, header)");
  if (line) line.title = target.closest("[data-link]")?.dataset.tip ?? "";
});

// Files can be dropped anywhere on a page that takes them.
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    if (!document.querySelector("main .wb-upload")) return;
    document.body.classList.toggle("wb-dropping", type === "dragover");
    if (type === "drop") wb.uploader().addFiles(event.dataTransfer.files);
  });
}
