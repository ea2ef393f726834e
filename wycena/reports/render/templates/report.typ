// Every string comes from JSON and is placed as text; nothing is evaluated.
#let report = json(bytes(sys.inputs.report))
#let drawings = json(bytes(sys.inputs.drawings))
#let words = report.words

#let ink = rgb("#1d2733")
#let navy = rgb("#17375e")
#let muted = rgb("#566372")
#let hairline = 0.4pt + rgb("#cdd5de")
#let pale = rgb("#eef3f8")
#let amber = rgb("#a85f00")
#let cream = rgb("#fdf5e4")

#let shortened(line, most) = {
  let letters = line.replace("\n", " ").clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { letters.join() }
}

#set document(title: report.title)
#set text(
  font: ("Libertinus Serif", "DejaVu Serif", "DejaVu Sans"),
  size: 10.5pt,
  lang: report.language,
  fill: ink,
  number-type: "lining",
  hyphenate: false,
  ligatures: false,
)
#set par(leading: 0.58em, spacing: 0.9em)
#set list(indent: 2pt, spacing: 0.7em, marker: text(fill: navy)[–])
#set page(
  paper: "a4",
  margin: (x: 20mm, top: 22mm, bottom: 22mm),
  header: context if here().page() > 1 {
    set text(size: 8.5pt, fill: muted)
    let mark = if report.stamp != "" { h(8pt) + text(weight: "bold", fill: amber, report.stamp) }
    grid(columns: (1fr, auto), gutter: 12pt, shortened(report.title, 64), [#report.kind#mark])
    v(-4pt)
    line(length: 100%, stroke: hairline)
  },
  footer: context {
    set text(size: 8.5pt, fill: muted)
    let last = counter(page).final().first()
    grid(
      columns: (1fr, auto),
      gutter: 12pt,
      report.reference,
      [#words.page #here().page() #words.of #last],
    )
  },
)
// A hash or a long name may break anywhere, rather than run over its neighbour.
#show regex("[^\s\u{200B}]{25,}"): word => word.text.clusters().join(sym.zws)
#show heading: set text(fill: navy)
#show heading.where(level: 1): it => block(
  above: 20pt, below: 10pt, width: 100%, sticky: true, inset: (bottom: 5pt),
  stroke: (bottom: 0.7pt + navy), text(size: 13.5pt, it.body),
)
#show heading.where(level: 2): it => block(
  above: 16pt, below: 9pt, sticky: true, text(size: 11.5pt, it.body),
)
#show outline.entry.where(level: 1): set block(above: 0.85em)

#let numbered(number, title) = if number == "" { title } else [#number.#h(0.5em)#title]
#let small(body) = text(size: 8.5pt, fill: muted, body)
#let caption(item, continued: false) = if item.title != "" {
  block(sticky: true, above: 13pt, below: 6pt, text(size: 9.5pt, {
    if item.number != "" { text(fill: navy, weight: "bold", item.number + " ") }
    text(weight: "semibold", item.title)
    if continued [ (#words.continued)]
  }))
}
#let note(item) = if item.note != "" { block(above: 6pt, below: 12pt, small(item.note)) }
#let gap(line) = text(fill: amber)[*\[#words.gap:* #line*\]*]

#let key-figures(item) = {
  let across = calc.min(item.rows.len(), if item.lead { 2 } else { 4 })
  let card((label, value, remark)) = {
    let quiet = if item.lead { rgb("#dbe6f2") } else { muted }
    let size = if not item.lead { 13pt } else if across == 1 { 28pt } else { 22pt }
    set par(spacing: if item.lead { 9pt } else { 6pt }, leading: 0.45em)
    par(text(size: if item.lead { 10.5pt } else { 9pt }, fill: quiet, label))
    par(text(size: size, weight: "bold", fill: if item.lead { white } else { navy }, value))
    if remark != "" { par(text(size: if item.lead { 10pt } else { 8.5pt }, fill: quiet, remark)) }
  }
  block(above: 6pt, below: 6pt, grid(
    columns: (1fr,) * across,
    gutter: 4pt,
    ..item.rows.enumerate(start: 1).map(((place, row)) => grid.cell(
      // The last card fills its line.
      colspan: if place == item.rows.len() { calc.rem-euclid(-place, across) + 1 } else { 1 },
      fill: if item.lead { navy } else { pale },
      inset: if item.lead { 13pt } else { 9pt },
      breakable: false,
      card(row),
    )),
  ))
}

#let data-table(item) = {
  let count = item.rows.len()
  let whole = {
    caption(item, continued: item.continued)
    set text(size: item.size * 1pt, number-width: "tabular")
    set par(leading: 0.42em)
    let right-aligned = item.right + (false,)
    let rows = (item.rows + item.totals).enumerate().map(((index, row)) => {
      if index in item.marked or index >= count { row.map(cell => text(weight: "bold", cell)) } else { row }
    })
    // An unseen last column ties the final rows together, so that none stands alone on a page.
    let wordy = item.rows.any(row => row.map(str.len).sum() > 600)
    let tied = if wordy and item.totals == () { 0 } else { calc.min(rows.len(), 2 + item.totals.len()) }
    let rows = rows.enumerate().map(((index, row)) => row + {
      if index < rows.len() - tied { ([],) }
      if index == rows.len() - tied { (table.cell(rowspan: tied, breakable: false)[],) }
    })
    let header(name) = {
      show regex("\\[[^\\s]{1,9}\\]|[A-Z]{3}/\\S{1,8}"): box
      text(weight: "semibold", fill: navy, name)
    }
    block(above: 6pt, below: 6pt, table(
      columns: item.widths.map(width => width * 1fr) + (0pt,),
      // Text keeps its distance from the figures on its left.
      inset: (x, _) => (
        left: if x > 0 and right-aligned.at(x - 1) and not right-aligned.at(x) { 9.5pt } else { 3.5pt },
        right: 3.5pt,
        y: 3.6pt,
      ),
      align: (x, y) => (if right-aligned.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
      fill: (_, y) => if y == 0 or y - 1 in item.marked { pale },
      stroke: (_, y) => (
        top: if y <= 1 or y == count + 1 { 0.6pt + navy } else { hairline },
        bottom: if y == 0 { 0.6pt + navy } else { hairline },
      ),
      table.header(..item.headers.map(header), []),
      ..rows.flatten(),
    ))
    note(item)
  }
  let letters = item.rows.flatten().map(str.len).sum(default: 0)
  if count <= 14 and letters < 2000 { return block(above: 13pt, below: 12pt, breakable: false, whole) }
  // A long table starts where there is room for several of its rows.
  block(above: 13pt, below: 0pt, sticky: true, breakable: false, height: 110pt)
  v(-110pt)
  block(above: 0pt, below: 12pt, whole)
}

#let show-block(item) = if item.kind == "heading" {
  heading(level: item.level, numbered(item.at("number", default: ""), item.text))
} else if item.kind == "paragraph" {
  // Polish typography keeps a one-letter word with the next.
  let line = item.text
  if report.language == "pl" {
    line = line.replace(regex(" ([aiouwzAIOUWZ]) "), found => " " + found.captures.first() + "\u{a0}")
  }
  block(sticky: item.introduces, par(justify: true, if item.small { small(line) } else { line }))
} else if item.kind == "bullets" {
  list(..item.lines)
} else if item.kind == "gap" {
  block(width: 100%, inset: 7pt, fill: cream, stroke: (paint: amber, thickness: 0.6pt, dash: "dashed"), gap(item.text))
} else if item.kind == "callout" {
  let colour = if item.warning { amber } else { navy }
  block(
    width: 100%, above: 10pt, below: 10pt, inset: (x: 10pt, y: 8pt),
    fill: if item.warning { cream } else { pale }, stroke: (left: 2.5pt + colour),
    {
      set text(size: 9.5pt)
      set par(leading: 0.5em)
      block(sticky: true, below: 6pt, text(weight: "bold", fill: colour, item.title))
      if item.lines.len() == 1 { item.lines.first() } else { list(..item.lines) }
    },
  )
} else if item.kind == "keyfigures" {
  key-figures(item)
} else if item.kind == "facts" {
  set text(size: 10pt)
  let letters = item.rows.map(row => row.at(1).len()).sum(default: 0)
  block(above: 9pt, below: 11pt, sticky: item.introduces, breakable: item.rows.len() > 8 or letters > 1500, table(
    columns: (44fr, 56fr),
    inset: (x: 3.5pt, y: 4.2pt),
    stroke: (_, _) => (bottom: hairline),
    ..item.rows.map(((label, value, missing)) => (
      text(fill: muted, label),
      if missing { gap(value) } else { value },
    )).flatten(),
  ))
} else if item.kind == "formula" {
  block(
    width: 100%, above: 7pt, below: 7pt, inset: (left: 9pt, y: 3pt), breakable: false,
    stroke: (left: 1.5pt + rgb("#b4c6da")),
    {
      block(below: 5pt, text(size: 9pt, fill: muted, item.label))
      for side in item.sides { side + " =\u{a0}" }
      box(text(weight: "bold", fill: navy, item.result))
    },
  )
} else if item.kind == "table" {
  data-table(item)
} else if item.kind == "chart" {
  block(breakable: false, above: 13pt, below: 12pt, {
    caption(item)
    align(center, image(bytes(drawings.at(item.drawing)), format: "svg", width: 96%, alt: item.title))
    note(item)
  })
} else if item.kind == "picture" {
  block(breakable: false, width: 100%, above: 13pt, below: 12pt, align(center, {
    image(bytes(drawings.at(item.drawing)), format: "svg", width: item.width_mm * 1mm, alt: item.title)
    block(above: 6pt, text(size: 9.5pt, {
      if item.number != "" { text(fill: navy, weight: "bold", item.number + " ") }
      item.title
    }))
  }))
} else if item.kind == "pagebreak" {
  pagebreak(weak: true)
} else if item.kind == "signature" {
  block(breakable: false, above: 14pt, item.text + v(42pt) + grid(
    columns: (1fr,) * item.lines.len(),
    gutter: 28pt,
    ..item.lines.map(line => block(
      width: 100%, inset: (top: 5pt), stroke: (top: 0.5pt + ink), align(center, small(line)),
    )),
  ))
}

// Whatever stands before a signature goes to the next page with it.
#let show-blocks(items) = for (place, item) in items.enumerate(start: 1) {
  let signed = place < items.len() and items.at(place).kind == "signature"
  if signed { block(sticky: true, width: 100%, show-block(item)) } else { show-block(item) }
}

#let opening = {
  block(width: 100%, inset: (bottom: 8pt), stroke: (bottom: 1.5pt + navy), grid(
    columns: (1fr, auto),
    align: horizon,
    text(size: 11pt, weight: "semibold", fill: navy, tracking: 0.06em, upper(report.kind)),
    if report.stamp != "" {
      let stamp = text(size: 8.5pt, weight: "bold", fill: amber, report.stamp)
      box(inset: (x: 6pt, y: 4pt), stroke: 0.7pt + amber, stamp)
    },
  ))
  block(above: 16pt, below: 11pt, text(size: 21pt, weight: "bold", fill: navy, par(leading: 0.5em, report.title)))
  block(below: 15pt, text(size: 11pt, fill: muted, report.subtitle))
  show-blocks(report.opening)
}
#opening
// The contents start a page, unless the opening has already spilled onto one.
#let paged = report.opening.any(item => item.kind == "pagebreak")
#context if paged or measure(opening, width: 170mm).height <= 253mm { pagebreak(weak: true) }
#block(breakable: false, above: 20pt, outline(title: words.contents, depth: 2, indent: 1.4em))

#for section in report.sections {
  if section.new_page { pagebreak(weak: true) }
  heading(level: 1, numbered(section.number, section.title))
  show-blocks(section.blocks)
}
