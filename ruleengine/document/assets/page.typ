#let doc = json(bytes(sys.inputs.document))
#let (blue, grey, red, green) = (rgb("#1f4e79"), rgb("#5b6672"), rgb("#b3261e"), rgb("#1a7337"))
#let margin = 16mm
#set document(title: doc.title, date: none)
#set text(size: 9pt, fill: rgb("#1c2530"), lang: "en")
#set par(spacing: 0.85em)
#set page(
  paper: "a4",
  margin: (x: margin, top: 14mm, bottom: 17mm),
  header: if doc.stamp != "" { block(fill: red, inset: 3pt, width: 100%, align(center, text(fill: white, weight: "bold", doc.stamp))) },
  footer: context text(8pt, fill: grey, grid(columns: (1fr, auto, auto), column-gutter: 1.5em,
    [#doc.title: #doc.subtitle], strong(doc.number), counter(page).display("1 / 1", both: true))),
)
#show heading: set text(fill: blue)
#show heading.where(level: 3): set text(1.2em)
#show heading.where(level: 3): set heading(bookmarked: false)
#show heading: set block(above: 1.5em, below: 0.8em)
#show math.equation: set text(0.95em, top-edge: "bounds", bottom-edge: "bounds")

#let linked(anchor, body) = context {
  if anchor != "" and query(label(anchor)).len() == 1 { link(label(anchor), body) } else { body }
}
#let target(anchor) = if anchor != "" [#metadata(none)#label(anchor)]
// No line breaks inside a word or an id. Only one as long as a digest may, or it would not fit.
#let unbroken(string) = if string.match(regex("[^ ][-/–+@]|[^ ]{49}")) == none { string } else {
  string.split(" ").map(word =>
    if word.clusters().len() > 48 { word.clusters().chunks(16).map(array.join).join(sym.zws) }
    else if word.match(regex("[-/–+@]")) != none { box(word) }
    else { word }
  ).join(" ")
}

#let formula(layout) = {
  let (kind, ..parts) = layout
  let inner = parts.filter(part => type(part) == array).map(formula)
  if kind == "i" { math.italic(symbol(parts.at(0))) }
  else if kind in ("n", "t", "s") { math.class("normal", box(math.upright(parts.at(0)))) }
  else if kind == "u" { h(0.2em) + box(math.upright(parts.at(0))) }
  else if kind == "o" { h(0.25em) + math.class("normal", box(math.upright(parts.at(0)))) + h(0.25em) }
  else if kind == "frac" { math.frac(..inner) }
  else if kind == "sup" { math.attach(inner.at(0), tr: inner.at(1)) }
  else if kind == "sub" { math.attach(inner.at(0), br: inner.at(1)) }
  else if kind == "under" { math.attach(math.limits(inner.at(0)), b: inner.at(1)) }
  else if kind == "sqrt" { math.sqrt(inner.at(0)) }
  else if kind == "fence" { math.lr([#symbol(parts.at(0))#inner.at(0)#symbol(parts.at(1))]) }
  else { inner.join(default: []) }
}

#let styles = (
  code: (font: "DejaVu Sans Mono", size: 0.84em), strong: (weight: "bold"), dim: (fill: grey),
  aside: (fill: grey, size: 0.88em),
  name: (font: "DejaVu Sans Mono", size: 0.72em, fill: grey, weight: "regular"),
  pass: (fill: green, weight: "bold"), fail: (fill: red, weight: "bold"), old: (fill: red), new: (fill: green),
  error: (fill: rgb("#7b2fa3"), weight: "bold"), notice: (fill: rgb("#8a5a00")), unchecked: (fill: rgb("#8a5a00")),
)
#let inline(part) = {
  if type(part) == array { part.map(inline).join(default: []) }
  else if type(part) == str { unbroken(part) }
  else if part.kind == "Math" { part.chunks.map(c => box(math.equation(math.display(formula(c))))).join(sym.zws) }
  else if part.style == "break" { linebreak() }
  else {
    let body = text(..styles.at(part.style, default: (:)), unbroken(part.text))
    if part.link == "" { body } else { linked(part.link, body) }
  }
}

#let padding = 3.5pt
#let widest(parts) = calc.max(0pt, ..parts.map(part => measure(part).width))

// The columns' widths, and the share of its size at which the type fits them. Each column has room
// for its longest word. Where the page is too narrow for whole cells, the widest columns wrap first.
#let fitted(b, room) = {
  let least = b.columns.map(c => widest(c.words.map(inline) + c.heading.map(w => strong(inline(w)))) + 1pt)
  let most = b.columns.enumerate().map(((at, c)) => {
    let heading = if b.header == () { 0pt } else { widest((strong(inline(b.header.at(at))),)) }
    calc.max(least.at(at), widest(c.cells.map(inline)) + 1pt, calc.min(heading + 1pt, 90pt))
  })
  let room = room - 2 * padding * least.len()
  let (widths, size) = if most.sum() <= room { (most, 1) }
    else if least.sum() >= room { (least.map(w => w * (room / least.sum())), room / least.sum()) }
    else {
      let up-to(cap) = least.zip(most).map(((a, z)) => calc.max(a, calc.min(z, cap)))
      let cap = 0pt
      for halving in range(1, 12) {
        let step = room / calc.pow(2, halving)
        if up-to(cap + step).sum() <= room { cap += step }
      }
      (up-to(cap), 1)
    }
  (widths.map(w => w + 2 * padding), size)
}

#let tabled(b) = {
  let head(cell) = strong(inline(cell))
  let groups = b.groups.map(((cell, span)) =>
    table.cell(colspan: span, align: center + bottom, ..if cell == "" { (stroke: none) }, head(cell)))
  let in-header(y) = b.header != () and y == int(groups != ())
  let whole(columns) = table(
    columns: columns,
    stroke: (_, y) => (bottom: if b.signed or in-header(y) { 0.6pt + grey } else { 0.3pt + rgb("#d9dee3") }),
    inset: (_, y) => (x: padding, top: if b.signed and y > 0 { 14pt } else { 2.2pt }, bottom: 2.2pt),
    align: (x, y) => (if in-header(y) { bottom } else { horizon }) + if x in b.numeric { right } else { left },
    ..if b.header != () { (table.header(..groups, ..b.header.map(head)),) },
    ..b.rows.map(row => row.map(inline)).flatten(),
  )
  set text(if b.widths != () { 0.82em } else { 0.92em })
  set par(leading: 0.45em)
  if b.signed { block(breakable: false, whole((auto, 2fr, 1fr, 2fr))) }
  else if b.pages == () {
    layout(region => {
      let (widths, size) = fitted(b, region.width)
      let drawn = text(size * 1em, whole(widths))
      // A few rows stay on one page, unless they are so tall that they might run off it.
      block(breakable: b.rows.len() > 8 or measure(drawn).height > 100mm, drawn)
    })
  } else {
    let letter = (210mm - 2 * margin) / calc.max(b.widths.sum(), 105)
    // A letter of this font is 0.602 em wide.
    let listed(line) = text(font: "DejaVu Sans Mono", size: letter / 0.603, top-edge: 6pt,
      fill: styles.at(line.style, default: (fill: black)).fill, line.text) + linebreak()
    let top = text(calc.min(7.4pt, letter / 0.55), whole(b.widths.map(n => n * letter)))
    for lines in b.pages { block(breakable: false, top + block(above: 4pt, par(leading: 4pt, lines.map(listed).join()))) }
  }
  if b.left_out > 0 { text(fill: grey)[#b.left_out more rows are left out here. The HTML report has them.] }
}

#let draw(blocks, paired: false) = for (at, b) in blocks.enumerate() {
  if b.kind == "Heading" { heading(level: b.level, b.text); target(b.anchor) }
  else if b.kind == "Paragraph" {
    let body = par(inline(b.text))
    if b.style == "note" { block(above: 0.5em, inset: (left: 1em), text(0.88em, fill: grey, body)) }
    else if b.style == "banner" {
      block(fill: rgb("#eef3f8"), stroke: (left: 3pt + blue), inset: 8pt, width: 100%, text(1.25em, body))
    }
    else if b.style == "lead" { block(sticky: true, body) }
    else if b.style == "caution" {
      block(fill: rgb("#fff6e0"), stroke: (left: 3pt + rgb("#8a5a00")), inset: 6pt, width: 100%, sticky: true, body)
    }
    else if b.style in ("old", "new") {
      let (sign, colour) = if b.style == "old" { ("−", red) } else { ("+", green) }
      block(fill: colour.lighten(90%), inset: 4pt, spacing: 2pt, width: 100%,
        grid(columns: (1.2em, 1fr), text(fill: colour, sign), body))
    } else { body }
  }
  else if b.kind == "Bullets" { list(..b.items.map(inline)) }
  else if b.kind == "Figure" {
    block(breakable: false, above: 1.2em, below: 0.8em, inset: (bottom: 0.5em), {
      image(bytes(b.svg), format: "svg", width: if paired { 100% } else { 88% })
      text(0.9em, fill: grey, b.caption)
    })
  }
  else if b.kind == "Contents" {
    show outline.entry.where(level: 1): strong
    heading(level: 2, outlined: false, bookmarked: false)[Contents]
    context {
      let list = outline(title: none, depth: 2, indent: 1em)
      block(breakable: false, height: measure(list).height / 2 + 1.6em, columns(2, gutter: 2em, list))
    }
  }
  else if b.kind == "Entry" and b.beside {
    if at > 0 and blocks.at(at - 1).kind == "Paragraph" { v(0.6em) }
    set par(spacing: 0.55em, leading: 0.45em)
    block(stroke: (top: 0.3pt + rgb("#c3cbd4")), inset: (y: 3pt), spacing: 0pt, width: 100%, breakable: b.long,
      grid(columns: (25%, 1fr, 10%), column-gutter: 0.8em,
        target(b.anchor) + text(0.88em, par(leading: 0.4em, inline(b.head))),
        draw(b.body),
        align(right, text(0.75em, fill: grey, par(leading: 0.4em, inline(b.aside))))))
  }
  else if b.kind == "Entry" {
    block(stroke: (left: 1.5pt + rgb("#d5dee8")), inset: (left: 7pt, y: 2pt), spacing: 1em, width: 100%, {
      block(sticky: true, grid(columns: (3fr, 1fr), column-gutter: 1em, target(b.anchor) + inline(b.head),
        align(right, text(0.88em, fill: grey, inline(b.aside)))))
      draw(b.body)
    })
  }
  else if b.kind == "Pair" {
    set text(0.9em)
    grid(columns: (1fr, 1fr), column-gutter: 1em, draw(b.left, paired: true), draw(b.right, paired: true))
  }
  else if b.kind == "Table" and (b.rows != () or b.pages != ()) { tabled(b) }
}

#let contents = doc.blocks.position(b => b.kind == "Contents")
#let opening = if contents == none { 0 } else { contents + 1 }
#let first-page = [
  #text(17pt, weight: "bold", doc.title)

  #text(fill: grey, doc.subtitle)
  #draw(doc.blocks.slice(0, opening))
]
#first-page
// A first page that runs over must not leave the second all but empty.
#if opening > 0 { context if measure(width: 210mm - 2 * margin, first-page).height < 260mm { pagebreak(weak: true) } }
#draw(doc.blocks.slice(opening))
