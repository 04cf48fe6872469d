// Every text arrives as a JSON string and is only ever shown, never evaluated, so users' text stays text.
#let doc = json(bytes(sys.inputs.doc))
#let grey = luma(95)
#let top-margin = 13mm
#let rule = 0.4pt + luma(170)
#let tones = (good: rgb("#1b6e47"), warning: rgb("#8a5a00"), bad: rgb("#a3222d"))

// A long unbroken name must not run out of its cell.
#show regex("[^\s]{16,}"): word => word.text.clusters().chunks(8).map(part => part.join()).join(box())

// A number stays with its unit, and hours with their minutes.
#show regex("[−+±]?\\b\\d[\\d.,e-]* (%|(h \\d+ min|min [\\d.]+ s|s|min|h|°C|°F|K|HRC|HV|mm)\\b)"): box

#set document(title: if doc.for_the_shop { doc.kind + ": " + doc.title } else { doc.title }, date: datetime(..doc.date))
#set text(font: ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans Mono"), size: 10pt, lang: "en", hyphenate: false)
#set par(leading: 0.55em, spacing: 0.8em)
#set page(
  paper: doc.paper,
  margin: (x: 14mm, top: top-margin, bottom: 17mm),
  // A page that opens in the middle of a section says which.
  header: context {
    let earlier = query(selector(heading).before(here()))
    let opens-a-section = query(heading).any(it => {
      let spot = it.location().position()
      spot.page == here().page() and spot.y < top-margin + 5mm
    })
    if earlier.len() > 0 and not opens-a-section {
      block(height: 1em, clip: true, inset: (top: 0.1em), text(size: 8.5pt, strong(earlier.last().body) + [ (continued)]))
    }
  },
  header-ascent: 2mm,
  footer: context {
    set text(size: 8pt, fill: grey)
    line(length: 100%, stroke: rule)
    v(-4pt)
    grid(
      columns: (1fr, auto, auto),
      column-gutter: 8mm,
      doc.footer,
      doc.program,
      [Page #counter(page).get().first() of #counter(page).final().first()],
    )
  },
)
// Sizes are in em, so that a whole page can be set smaller.
#let small(body) = text(size: 0.87em, fill: grey, body)
#show heading: it => block(above: 1em, below: 0.6em, sticky: true, text(size: if it.level == 1 { 0.92em } else { 0.9em }, it.body))

#let cell(value, gap: [ ]) = if type(value) == str { value } else {
  if value.tone == "strong" { strong(value.text) } else { text(fill: tones.at(value.tone, default: black), value.text) }
  if value.detail != "" { gap; text(size: 0.9em, fill: luma(60), value.detail) }
  if value.warning != "" { text(fill: tones.warning)[ (check)] }
}

#let labelled(items, columns) = block(spacing: 0.6em, table(
  columns: columns,
  stroke: rule,
  inset: 0.45em,
  ..items.map(((label, value)) => { text(size: 0.8em, fill: grey, label); linebreak(); if value == "" { hide[x] } else { value } }),
))

#let shares(widths, count) = if widths.len() > 0 { widths.map(width => width * 1fr) } else { (1fr,) * count }

#let show-form(it) = {
  set text(size: 0.95em)
  set par(leading: 0.4em)
  let room = box(height: 1.6em)  // for handwriting
  table(
    columns: shares(it.widths, it.header.len()),
    align: left + horizon,
    inset: 0.4em,
    stroke: 0.5pt + luma(90),
    fill: (_, y) => if y == 0 { luma(235) },
    table.header(..it.header.map(strong)),
    ..it.rows.flatten().map(value => table.cell(breakable: false, if value == "" { room } else { cell(value, gap: linebreak()) })),
  )
}

#let show-table(it) = {
  let count = it.header.len()
  set text(size: 0.92em)
  let header = it.header.enumerate().map(((index, title)) => {
    let colour = it.colours.at(index, default: "")
    table.cell(stroke: (bottom: if colour == "" { 0.8pt } else { 2pt + rgb(colour) }), align: bottom, strong(title))
  })
  block(breakable: it.rows.len() > 5, table(
    columns: shares(it.widths, count),
    align: (x, _) => if x >= it.numeric_from { right } else { left },
    inset: (x: 0.45em, y: 0.3em),
    stroke: (_, _) => (bottom: rule),
    table.header(..header),
    ..it.rows.flatten().map(cell),
  ))
}

// In a formula, k_eff is set with a subscript.
#let formula(line) = {
  show regex("_[a-z]+"): it => sub(it.text.slice(1))
  line
}

// A step is one row: its title, the formula with the numbers put into it, and the result.
#let show-step(it) = block(breakable: it.table != none, spacing: 0pt, width: 100%, inset: (y: 0.35em), stroke: (bottom: rule), {
  set text(size: 0.92em)
  let working = ((it.formula, formula(it.formula)), (it.numbers, it.numbers)).filter(((raw, _)) => raw != "")
  let result = strong(formula(it.result))
  let is_only_a_table = it.table != none and it.table.header.len() <= 9 and working.len() == 0 and it.result == ""
  if is_only_a_table { result = formula(show-table(it.table)) }
  block(breakable: false, grid(
    columns: (1.05fr, 3.75fr, 1.5fr),
    column-gutter: 0.9em,
    row-gutter: 0.45em,
    inset: (left: 0.2em),
    grid.cell(rowspan: if it.note == "" { 1 } else { 2 }, it.title),
    ..if working.len() > 0 { (working.map(((_, body)) => body).join(linebreak()), result) } else { (grid.cell(colspan: 2, result),) },
    ..if it.note != "" { (grid.cell(colspan: 2, text(size: 0.94em, fill: grey, formula(it.note))),) },
  ))
  if it.table != none and not is_only_a_table { pad(top: -0.3em, left: if it.table.header.len() > 9 { 0% } else { 18% }, formula(show-table(it.table))) }
})

#let show-block(it) = if it.type == "Heading" {
  heading(level: it.level, it.text)
} else if it.type == "Paragraph" {
  block(spacing: 0.7em, if it.small { small(it.text) } else { it.text })
} else if it.type == "Conclusion" {
  let tone = tones.at(it.tone, default: black)
  block(width: 100%, inset: 0.7em, fill: tone.lighten(94%), stroke: (left: 2.5pt + tone), {
    text(size: 1.15em, fill: if it.tone == "bad" { tone } else { black }, strong(it.text))
    if it.detail != "" { parbreak(); it.detail }
  })
} else if it.type == "Bullets" {
  set text(size: if doc.for_the_shop { 1em } else { 0.9em }, fill: tones.at(it.tone, default: black))
  if it.numbered { enum(..it.items) } else { list(..it.items) }
} else if it.type == "Table" {
  if it.form { show-form(it) } else { show-table(it) }
} else if it.type == "Facts" {
  labelled(it.items, (1fr,) + (auto,) * (it.items.len() - 1))
} else if it.type == "Step" {
  show-step(it)
} else if it.type == "SideBySide" {
  grid(
    columns: shares(it.widths, it.columns.len()),
    column-gutter: 5mm,
    inset: (top: 0.3em),
    ..it.columns.map(blocks => blocks.map(show-block).join()),
  )
} else {
  block(breakable: false, width: 100%, {
    image(bytes(it.svg), format: "svg", width: it.share * 100%)
    if it.caption != "" { v(-0.5em); small(it.caption) }
  })
}

#if doc.attachment != none {
  pdf.attach(
    doc.attachment.name,
    bytes(doc.attachment.text),
    relationship: "source",
    mime-type: "application/toml",
    description: "The inputs of this report. Lumped opens this PDF itself.",
  )
}

// The first page has the answer, with the signatures at its foot.
#let front = {
  let (above, below) = if doc.for_the_shop {
    (text(size: 1.9em, strong(doc.kind)), text(size: 1.15em, doc.title))
  } else {
    (small(upper(doc.kind)), text(size: 1.7em, strong(doc.title)))
  }
  grid(
    columns: (1fr, auto),
    column-gutter: 6mm,
    stack(spacing: 0.7em, above, below),
    if doc.logo != none { image(doc.logo, width: 40mm, height: 15mm, fit: "contain") },
  )
  for row in doc.fields {
    let widths = ("Part number": 1.8, "Project": 2, "Revision": 0.8, "Date": 1)
    labelled(row, row.map(((label, _)) => widths.at(label, default: 1.5) * 1fr))
  }
  doc.front.map(show-block).join()
}
#let signatures = table(
  columns: (1fr, 1fr),
  stroke: rule,
  inset: 4.5pt,
  ..doc.signers.map(((label, name)) => {
    text(size: 8pt, fill: grey, label); h(4pt); name
    v(5mm)
    text(size: 8pt, fill: grey)[Signature #h(1fr) Date #h(20mm)]
  }),
)
// The operator sheet takes the largest type that fits. A report's charts shrink to the room that is left.
#place(bottom, float: true, clearance: 4mm, signatures)
#layout(size => {
  let room(points) = {
    let heights = (text(size: points, front), signatures).map(part => measure(part, width: size.width).height)
    size.height - 7mm - heights.sum()
  }
  let sizes = if doc.for_the_shop { (10pt, 9.5pt, 9pt, 8.5pt, 8pt, 7.5pt, 7pt) } else { (10pt, 9pt) }
  let wanted = if doc.charts.len() > 0 { 50mm } else { 0mm }
  let points = sizes.find(points => room(points) > wanted)
  if points == none { points = sizes.last() }
  text(size: points, front)
  if doc.charts.len() > 0 {
    let height = calc.max(45mm, calc.min(room(points) - 3mm, 62mm))
    let charts = doc.charts.map(chart => image(bytes(chart), format: "svg", width: 100%, height: height, fit: "contain"))
    grid(columns: (1fr,) * charts.len(), column-gutter: 5mm, ..charts)
  }
})

#set text(size: 9pt)
#set par(leading: 0.42em, spacing: 0.7em)
#doc.blocks.map(show-block).join()
