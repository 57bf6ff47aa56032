"use strict";
// What the pages do in the browser, without asking the server.
const wb = {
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
    else for (const part of [".wb-scroll", ".wb-case-body"]) sheet?.closest(part).scrollTo(0, 0);
  },

  async refocus(id) {
    const element = await wb.drawn(id, "[aria-label]");
    if (!element || document.activeElement !== document.body || wb.focused?.isConnected !== false) return;
    const fields = [...element.querySelectorAll(":is(input, button, .cm-content)[aria-label]")];
    (fields.find((one) => one.ariaLabel === wb.focused.ariaLabel) ?? fields.at(-1))?.focus();
  },

  // The first address that a page gives itself takes the place of the one that opened it.
  setAddress(parts) {
    const query = String(new URLSearchParams(Object.entries(parts).filter(([, text]) => text)));
    const address = location.pathname + (query && `?${query}`);
    if (address !== location.pathname + location.search) history[wb.hasAddress ? "pushState" : "replaceState"](null, "", address);
    wb.hasAddress = true;
  },
};

// NiceGUI shows this box while it has no connection. A new server has another address.
addEventListener("DOMContentLoaded", () => {
  const [what, advice] = document.getElementById("popup").children;
  what.textContent = "The workbench has stopped, or does not answer";
  advice.textContent = `This page is out of date. Your files are still in their folder.
    Start the workbench again as you did before: workbench.bat, "make workbench" or "ruleengine workbench FOLDER".
    It opens a new tab, and you can close this one.`;
});

// In each tab, a link of the top bar leads back to what that page showed.
addEventListener("pagehide", () => sessionStorage.setItem(location.pathname, location.search));
addEventListener("click", ({ target }) => {
  const link = target.closest(".wb-top a");
  if (link) link.search = link.pathname === location.pathname ? location.search : (sessionStorage.getItem(link.pathname) ?? "");
});
addEventListener("popstate", () => location.href === wb.shownAddress || location.reload());
addEventListener("focusin", ({ target }) => (wb.focused = target));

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
    if (type !== "drop") return;
    const folder = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry()).find((entry) => entry?.isDirectory);
    if (folder) emitEvent("folder_dropped", folder.name);
    else wb.uploader().addFiles(event.dataTransfer.files);
  });
}
