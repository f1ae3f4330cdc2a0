// IR, LLVM IR or assembly, as the content of a pane. listing.h says what a line stands for.

class Listing {
  // `styles` gives a class to the lines that match its pattern.
  constructor({text, origins, linesLeftOut, linesCut}, loops, styles = {}) {
    this.loops = loops;
    this.styles = Object.entries(styles);
    this.text = text;
    this.lines = text.split("\n");
    this.rowCount = this.lines.length;
    let end = 0;
    this.starts = this.lines.map((line) => (end += line.length + 1) - line.length - 1);
    this.spans = new Array(this.rowCount).fill(null);
    this.gutter = 0;
    origins.forEach(([row, numbers], index) => {
      const span = readSpan(numbers);
      this.spans.fill(span, row, origins[index + 1]?.[0]);
      if (span) this.gutter = Math.max(this.gutter, describe(span.first).length + 1);
    });
    const leftOut = [];
    if (linesLeftOut > 0) leftOut.push(`the last ${count(linesLeftOut, "line")}`);
    if (linesCut > 0) leftOut.push(`the end of ${count(linesCut, "long line")}`);
    this.note = leftOut.length > 0 ? `Left out: ${leftOut.join(" and ")}.` : "";
  }

  fit() {
    return false;
  }

  spanOf(row) {
    return this.spans[row];
  }

  placeOf({row, offset}) {
    return this.starts[row] + Math.min(offset, this.lines[row].length);
  }

  pointAt(place) {
    const row = countWhile(this.starts, (start) => start <= place) - 1;
    return {row, offset: place - this.starts[row]};
  }

  textBetween(from, to) {
    return this.text.slice(from, to);
  }

  // A repeated loop has a call of its own at most, and the rest of its code is its first copy's.
  mark(loop) {
    const copies = loop ? [loop, loop.original] : [];
    const isOwn = (span) => copies.some(
        (copy) => contains(copy, span?.first) &&
            (span.last <= copy.last || this.loops.isMergedInto(copy, span)));
    let rows = indicesWhere(this.spans, isOwn);
    if (rows.length === 0)
      rows = indicesWhere(this.spans, (span) => this.loops.isMergedInto(loop?.original, span));
    this.marked = new Set(rows);
    this.linesMarked = rows.length;
    return rows;
  }

  draw(row) {
    const [text, span] = [this.lines[row], this.spans[row]];
    const drawn = element("div", "row", text);
    drawn.dataset.label = span ? describe(span.first) : "";
    for (const [name, pattern] of this.styles) drawn.classList.toggle(name, pattern.test(text));
    drawn.classList.toggle("linked", this.loops.of(span).length > 0);
    drawn.classList.toggle("hot", Boolean(this.loops.repeating(span)?.hot));
    return drawn;
  }

  paint(drawn, row) {
    drawn.classList.toggle("marked", this.marked.has(row));
  }
}

// A listing for a pane that the compiler did not fill.
function missingListing(loops, flag) {
  const listing = new Listing({text: "", origins: []}, loops);
  listing.note = `Left out, since the program is too large. ${flag} writes it.`;
  return listing;
}
