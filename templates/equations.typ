// Sets each step, and each few rows of the nomenclature, on a page of its own height. hxdoc appends
// the language, and one call of `step` or `symbols` for each. The look follows report.css.

#let text-width = 165mm
// The text width, less the indent and the room for the equation number.
#let line-width = 142mm
#let fonts = ("STIXGeneral", "DejaVu Serif", "DejaVu Sans")

#set page(width: text-width, height: auto, margin: 0pt, fill: none)
#set text(font: fonts, size: 10pt, top-edge: 0.9em, bottom-edge: -0.32em, overhang: false)
#set par(leading: 0pt, spacing: 0pt, linebreaks: "simple")
#show math.equation: set text(font: ("STIX Two Math",) + fonts, top-edge: "bounds", bottom-edge: "bounds")
#show math.equation: set par(leading: 0.6em)

// Prose

#let italic(body) = text(style: "italic", body)
#let script(shift, body) = text(size: 0.72em, baseline: shift, body)
#let below = script.with(0.25em)
#let above = script.with(-0.5em)
#let to(anchor, body) = link("hxdoc:" + anchor, text(fill: rgb("#1d4677"), hyphenate: false, body.replace(" ", "\u{a0}")))
#let step-name(body) = text(weight: "bold", body)
#let step-origins(body) = h(0.5em, weak: false) + text(size: 0.8em, fill: rgb("#555"), " " + body)

// Equations

#let plain(body) = math.class("normal", math.upright(body))
#let word(body) = math.class("normal", math.italic(body))
#let by = math.class("normal", $#h(0.08em) times #h(0.08em)$.body)
#let slash = math.class("normal", sym.slash)
#let equals = $=$.body
#let align-here = $&$.body

#let display(body) = math.equation(block: true, body)
#let width(body) = measure(display(body)).width

// Fills lines with the pieces of the first layout whose pieces all fit.
#let wrap(layouts, room) = {
  let layouts = layouts.map(pieces => pieces.map(piece => piece.body))
  let whole = equals + layouts.first().join()
  if width(whole) <= room { return (whole,) }
  let indent = h(1.5em) + $zws$.body
  let fits(pieces) = pieces.all(piece => width(indent + piece) <= room)
  let pieces = layouts.find(fits)
  if pieces == none { pieces = layouts.last() }
  let lines = (equals + pieces.first(),)
  for piece in pieces.slice(1) {
    if width(lines.last() + piece) <= room { lines.last() += piece } else { lines.push(indent + piece) }
  }
  lines
}

// Measuring costs as much as setting. A house style's own copy of this file gets no such calls.
#let short-equation(whole) = box(inset: (x: 0.25pt), display(whole.body))

#let equation(left, forms, result) = context {
  let tail = equals + result.body
  let body = left.body + forms.map(form => equals + form.first().map(piece => piece.body).join()).join() + tail
  let natural = width(body)
  if natural > line-width {
    let room = line-width - width(left.body) - 4pt
    let lines = forms.map(form => wrap(form, room)).flatten()
    if lines != () and width(lines.last() + tail) <= room { lines.last() += tail } else { lines.push(tail) }
    body = left.body + lines.map(line => align-here + line).join(linebreak())
    natural = width(body)
  }
  let whole = box(width: natural + 0.5pt, display(body))
  if natural > line-width { scale(100% * (line-width / natural), reflow: true, whole) } else { whole }
}

#let step(sentence, number, equation, ranges, warns) = page({
  par(sentence)
  block(width: 100%, inset: (left: 6mm, top: 3.6pt, bottom: 1.8pt), spacing: 0pt, {
    equation
    place(right + horizon, number)
  })
  if ranges != none {
    pad(left: 6mm, text(size: 0.84em, fill: if warns { rgb("#8a5300") } else { rgb("#444") }, ranges))
  }
})

// The nomenclature; the column widths are those of its head in print.css.

#let symbols(cells) = page({
  set text(size: 8.6pt, top-edge: 0.85em, bottom-edge: -0.25em, hyphenate: false)
  grid(columns: (23mm, 1fr, 23mm, 23mm), inset: (x: 0.45em, y: 0.06em), align: (left, left, left, right), ..cells)
})

