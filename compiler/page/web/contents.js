// What a pane can show: source text or a listing. Each has rows of one height, and offers
//   rowCount, gutter  the number of rows, and the columns that their labels need
//   note              what was left out
//   fit(columns)      lays the rows out for a pane of that width
//   spanOf(row)       the source that the row stands for
//   mark(loop)        marks the loop, if any, in rows drawn later, and returns its rows
//   draw(row)         the row's element

const withControlsVisible = (text) => text.replace(
    /[\0-\x08\x0b-\x1f]/g, (control) => String.fromCharCode(0x2400 + control.charCodeAt()));

function indicesWhere(items, test) {
  const indices = [];
  items.forEach((item, index) => test(item) && indices.push(index));
  return indices;
}

class SourceText {
  constructor({text, bytesLeftOut}, loops) {
    this.loops = loops;
    this.lines = text.replace(/\n$/, "").split("\n");
    this.gutter = String(this.lines.length).length + 1;
    this.note = bytesLeftOut > 0 ? `Left out: the last ${count(bytesLeftOut, "byte")}.` : "";
    this.rows = [];
  }

  get rowCount() {
    return this.rows.length;
  }

  // Wraps lines, since many programs are a single one.
  fit(paneColumns) {
    const width = Math.max(paneColumns - this.gutter - 1, 24);
    if (width === this.width) return;
    this.width = width;
    // The rest of the line, or else up to a late blank, or else a full row.
    const piece = new RegExp(`.{1,${width}}$|.{${width >> 1},${width}}(?<= )|.{${width}}`, "gsu");
    this.rows = [];
    this.lines.forEach((line, index) => {
      let first = position(index + 1, 1);
      for (const text of line.match(piece) ?? [""]) {
        const columns = Math.max([...text].length, 1);
        this.rows.push({text, first, last: first + columns - 1});
        first += columns;
      }
    });
  }

  spanOf(row) {
    return this.rows[row];
  }

  mark(loop) {
    this.picked = loop;
    return indicesWhere(this.rows, (row) => overlap(row, loop));
  }

  draw(row) {
    const {text, first} = this.rows[row];
    const drawn = element("div", "row");
    drawn.dataset.label = columnOf(first) === 1 ? lineOf(first) : "";
    const pieces = [];
    [...withControlsVisible(text)].forEach((character, index) => {
      const loop = this.loops.innermostAt(first + index);
      if (index === 0 || pieces.at(-1).loop !== loop)
        pieces.push({loop, at: first + index, text: ""});
      pieces.at(-1).text += character;
    });
    drawn.append(...pieces.map((piece) => (piece.loop ? this.drawPiece(piece) : piece.text)));
    return drawn;
  }

  drawPiece({loop, at, text}) {
    const drawn = element("span", loop.fate, text);
    drawn.classList.toggle("hot", Boolean(loop.hot));
    drawn.classList.toggle("marked", contains(this.picked, at));
    drawn.title = loop.remark;
    drawn.loop = loop;
    return drawn;
  }
}

class Listing {
  // `styles` gives a class to the lines that match its pattern.
  constructor({text, origins, linesLeftOut, linesCut}, loops, styles = {}) {
    this.loops = loops;
    this.styles = Object.entries(styles);
    this.lines = text.split("\n");
    this.rowCount = this.lines.length;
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

  fit() {}

  spanOf(row) {
    return this.spans[row];
  }

  // A loop with no lines of its own may have been merged into a statement that starts before it.
  mark(loop) {
    const startsInside = (span) => contains(loop, span?.first);
    this.isMarked = this.spans.some(startsInside) ? startsInside : (span) => overlap(span, loop);
    return indicesWhere(this.spans, this.isMarked);
  }

  draw(row) {
    const [text, span] = [this.lines[row], this.spans[row]];
    const drawn = element("div", "row", text);
    drawn.dataset.label = span ? describe(span.first) : "";
    for (const [name, pattern] of this.styles) drawn.classList.toggle(name, pattern.test(text));
    const [loop] = this.loops.of(span);
    drawn.classList.toggle("linked", Boolean(loop));
    drawn.classList.toggle("hot", Boolean(loop?.hot));
    drawn.classList.toggle("marked", this.isMarked(span));
    return drawn;
  }
}

// A listing for a pane that the compiler did not fill.
function missingListing(loops, flag) {
  const listing = new Listing({text: "", origins: []}, loops);
  listing.note = `Left out, since the program is too large. ${flag} writes it.`;
  return listing;
}
