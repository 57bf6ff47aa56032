"use strict";
const pageRows = Number(document.querySelector("main").dataset.pageRows);
const order = new Intl.Collator("en", { numeric: true });
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const textOf = (cell) => (typeof cell === "string" ? cell : cell[0]);

// Only a page of rows is drawn, so that a table of any length stays quick.
for (const box of document.querySelectorAll(".cases")) {
  const rows = JSON.parse(box.querySelector("script").textContent);
  const heads = [...box.querySelectorAll("thead tr:last-child th")];
  const filter = make("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter rows" });
  const count = make("span");
  const more = make("button", { textContent: "Show more" });
  const controls = make("div", { className: "controls" });
  let limit = pageRows;

  const drawCell = (cell, index) => {
    const td = make("td", { className: heads[index].className });
    if (typeof cell === "string") td.textContent = cell;
    else {
      const [textContent, className, link] = cell;
      td.append(make(link ? "a" : "span", { textContent, className, ...(link && { href: "#" + link }) }));
    }
    return td;
  };
  const draw = (most = limit) => {
    const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    const kept = rows.filter((row) =>
      words.every((word) => row.some((cell) => textOf(cell).toLowerCase().includes(word))));
    const body = make("tbody");
    for (const row of kept.slice(0, most)) body.insertRow().append(...row.map(drawCell));
    box.querySelector("tbody").replaceWith(body);
    const matching = words.length ? ` matching, of ${rows.length}` : " rows";
    count.textContent = (kept.length > most ? `first ${most} of ` : "") + kept.length + matching;
    more.hidden = kept.length <= most;
  };
  heads.forEach((head, index) => {
    head.tabIndex = 0;
    head.onkeydown = (event) => event.key === "Enter" && head.click();
    head.onclick = () => {
      const sign = head.ariaSort === "ascending" ? -1 : 1;
      heads.forEach((other) => other.removeAttribute("aria-sort"));
      head.ariaSort = sign > 0 ? "ascending" : "descending";
      rows.sort((first, second) => {
        const [a, b] = [textOf(first[index]), textOf(second[index])];
        if (!a || !b) return !a - !b;
        return sign * (head.className === "n" ? a - b : order.compare(a, b));
      });
      draw();
    };
  });
  filter.oninput = () => draw((limit = pageRows));
  more.onclick = () => draw((limit += 10 * pageRows));
  addEventListener("beforeprint", () => draw(Infinity));
  addEventListener("afterprint", () => draw());
  controls.append(filter, count, more);
  if (rows.length > 1) box.prepend(controls);
  draw();
}

// A table or a formula that is wider than its place is drawn smaller, on paper too.
const roomIn = (place) => {
  const { paddingLeft, paddingRight } = getComputedStyle(place);
  return place.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight);
};
const fit = () => {
  const parts = [...document.querySelectorAll(".table > table, p > math")];
  for (const part of parts) part.style.zoom = "";
  const shares = parts.map((part) => roomIn(part.parentElement) / part.getBoundingClientRect().width);
  const least = matchMedia("print").matches ? 0 : 0.6;
  parts.forEach((part, at) => {
    if (0 < shares[at] && shares[at] < 1) part.style.zoom = Math.max(least, 0.98 * shares[at]);
  });
};
fit();
addEventListener("resize", fit);
addEventListener("toggle", fit, true);
matchMedia("print").addEventListener("change", fit);

// MathML has no links of its own.
addEventListener("click", ({ target }) => {
  const symbol = target.closest("[data-link]");
  if (symbol) location.hash = symbol.dataset.link;
});
addEventListener("mouseover", ({ target }) => {
  const symbol = target.closest("[data-link]");
  const line = target.closest("p, td, th, header");
  if (line) line.title = symbol ? symbol.dataset.tip : "";
});
