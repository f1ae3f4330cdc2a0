// The source, as the content of a pane. source_text.cpp says how its long runs are folded.

const withControlsVisible = (text) => text.replace(
    /[\0-\x08\x0b-\x1f]/g, (control) => String.fromCharCode(0x2400 + control.charCodeAt()));

// The character or the folded run at this index. `width` is what it takes in the pane, and
// `columns` in the source.
function atomAt(text, start) {
  if (text[start + 1] !== "\r")
    return {start, end: start + (text.codePointAt(start) > 0xffff ? 2 : 1), width: 1, columns: 1};
  const end = text.indexOf("\r", start + 2) + 1;
  return {start, end, width: end - start - 1, columns: Number(text.slice(start + 2, end - 1))};
}

const foldedRun = /(.)\r(\d+)\r/g;

class SourceText {
  constructor({text, bytesLeftOut}, loops) {
    this.loops = loops;
    this.text = text;
    this.gutter = String(text.split("\n").length).length + 1;
    this.note = bytesLeftOut > 0 ? `Left out: the last ${count(bytesLeftOut, "byte")}.` : "";
    this.rows = [];
  }

  get rowCount() {
    return this.rows.length;
  }

  // Wraps lines, since many programs are a single one.
  fit(paneColumns) {
    const width = Math.max(paneColumns - this.gutter - 1, 24);
    if (width === this.width) return false;
    this.width = width;
    this.rows = [];
    let [start, first] = [0, position(1, 1)];
    do {
      const row = this.rowFrom(start, first);
      this.rows.push(row);
      [start, first] = this.text[row.end] === "\n" ? [row.end + 1, position(lineOf(first) + 1, 1)]
                                                   : [row.end, row.last + 1];
    } while (start < this.text.length);
    return true;
  }

  // The rest of the line, or else up to a late blank, or else a full row.
  rowFrom(start, first) {
    let [end, next, width] = [start, first, 0];
    let upToBlank;
    while (end < this.text.length && this.text[end] !== "\n") {
      const atom = atomAt(this.text, end);
      width += atom.width;
      if (width > this.width) return upToBlank ?? {start, end, first, last: next - 1};
      end = atom.end;
      next += atom.columns;
      if (this.text[atom.start] === " " && width >= this.width / 2)
        upToBlank = {start, end, first, last: next - 1};
    }
    return {start, end, first, last: Math.max(next - 1, first)};
  }

  *atomsOf(row) {
    for (let {start, end} = this.rows[row]; start < end;) {
      const atom = atomAt(this.text, start);
      const shown = withControlsVisible(this.text.slice(start, atom.end).replace(foldedRun, "$1×$2"));
      yield {...atom, shown};
      start = atom.end;
    }
  }

  spanOf(row) {
    return this.rows[row];
  }

  placeOf({row, offset}) {
    for (const {start, shown} of this.atomsOf(row)) {
      if (offset <= 0) return start;
      offset -= shown.length;
    }
    return this.rows[row].end;
  }

  pointAt(place) {
    const row = countWhile(this.rows, ({start}) => start <= place) - 1;
    let offset = 0;
    for (const {start, shown} of this.atomsOf(row)) offset += start < place ? shown.length : 0;
    return {row, offset};
  }

  textBetween(from, to) {
    // No row shows the last line feed, but the whole text has it.
    const isWhole = from === 0 && to === this.rows.at(-1).end;
    const folded = isWhole ? this.text : this.text.slice(from, to);
    return folded.replace(foldedRun, (_, command, run) => command.repeat(run));
  }

  mark(loop) {
    this.picked = loop;
    this.linesMarked = loop ? lineOf(loop.last) - lineOf(loop.first) + 1 : 0;
    return indicesWhere(this.rows, (row) => overlap(row, loop));
  }

  draw(row) {
    let at = this.rows[row].first;
    const drawn = element("div", "row");
    drawn.dataset.label = columnOf(at) === 1 ? lineOf(at) : "";
    const pieces = [];
    for (const {shown, columns} of this.atomsOf(row)) {
      const loop = this.loops.innermostAt(at);
      if (pieces.length === 0 || pieces.at(-1).loop !== loop) pieces.push({loop, text: ""});
      pieces.at(-1).text += shown;
      at += columns;
    }
    drawn.append(...pieces.map((piece) => (piece.loop ? this.drawPiece(piece) : piece.text)));
    return drawn;
  }

  drawPiece({loop, text}) {
    const drawn = element("span", loop.fate, text);
    drawn.classList.toggle("hot", Boolean(loop.hot));
    drawn.title = loop.remark;
    drawn.loop = loop;
    return drawn;
  }

  paint(drawn) {
    for (const piece of drawn.children)
      piece.classList.toggle("marked", contains(this.picked, piece.loop.first));
  }
}
