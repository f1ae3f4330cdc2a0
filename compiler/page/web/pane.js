// A scrolling pane. Its content has rows of one height, and offers
//   rowCount, gutter       the number of rows, and the columns that their labels need
//   note                   what was left out
//   fit(columns)           lays the rows out for a pane of that width, and says if they changed
//   spanOf(row)            the source that the row stands for
//   mark(loop)             marks the loop, if any, sets linesMarked and returns its rows
//   draw(row), paint(…)    make the row's element, and show the marks on it
//   text                   all of it; a place is an index into this
//   placeOf, pointAt       go between a place, and a row with an offset in what it shows
//   textBetween(from, to)  what a copy of that stretch holds

// Up to here all rows are drawn, so that the browser's own search finds them.
const mostRowsDrawnWhole = 1500;
const spareRows = 60;

class Pane {
  // `onPick` takes the loops that a click or a key may mean, and this pane.
  constructor(id, content, loops, onPick) {
    this.section = byId(id);
    this.title = this.section.querySelector("h2").firstChild;
    this.tally = element("small", "");
    this.note = element("p", "note");
    this.scroller = element("div", "scroller");
    this.rows = new Rows();
    const copy = element("button", "copy", "Copy");
    copy.title = "Copy the whole pane";
    this.title.after(this.tally, copy);
    this.scroller.append(this.rows.holder);
    this.section.append(this.note, this.scroller);
    Object.assign(this.scroller, {tabIndex: 0, role: "group", ariaLabel: this.title.data});

    this.pickAt = (loop) =>
        onPick(loop ? [loop] : loops.of(this.content.spanOf(this.cursor)), this);
    this.scroller.addEventListener("click", (event) => this.onClick(event));
    this.scroller.addEventListener("keydown", (event) => this.onKey(event));
    this.scroller.addEventListener("scroll", () => this.drawIfExposed());
    document.addEventListener("copy", (event) => this.onCopy(event));
    copy.addEventListener("click", () => {
      this.selectAll();
      document.execCommand("copy");
    });
    this.show(content);
    new ResizeObserver(() => this.onResize()).observe(this.scroller);
  }

  show(content, title = this.title.data, summary = "") {
    this.content = content;
    this.title.data = title;
    this.note.textContent = `${summary} ${content.note}`.trim();
    this.cursor = 0;
    this.kept = undefined;
    this.fit();
    this.rows.reset(content);
    this.scroller.scrollTo(0, 0);
    this.mark(this.picked, true);
  }

  fit() {
    const ruler = element("span", "", "0".repeat(100));
    this.scroller.append(ruler);
    this.columnWidth = ruler.offsetWidth / 100;
    ruler.remove();
    return this.content.fit(Math.floor(this.scroller.clientWidth / this.columnWidth));
  }

  // What the reader is looking at: the cursor if it is in view, and else the top row. It is
  // remembered until they move, or a slow resize would lose a little of it at each step.
  placeInView() {
    const {scrollTop} = this.scroller;
    if (this.kept?.scrollTop === scrollTop && this.kept.cursor === this.cursor) return this.kept;
    const top = Math.round(scrollTop / rowHeight);
    const row = this.cursor >= top && this.cursor < top + this.rowsSeen ? this.cursor : top;
    return {place: this.startOf(row), rowsAbove: row - top};
  }

  startOf(row) {
    return this.content.placeOf({row: Math.min(row, this.content.rowCount - 1), offset: 0});
  }

  onResize() {
    const {place, rowsAbove} = this.placeInView();
    const [cursor, selected] = [this.startOf(this.cursor), this.rows.selectedPlaces()];
    const hasNewRows = this.fit();
    if (hasNewRows) this.rows.reset(this.content);
    this.rowsSeen = this.rowsInView();
    const row = this.content.pointAt(place).row;
    this.scroller.scrollTop = (row - clamp(rowsAbove, 0, this.rowsSeen - 1)) * rowHeight;
    this.cursor = this.content.pointAt(cursor).row;
    this.kept = {place, rowsAbove, scrollTop: this.scroller.scrollTop, cursor: this.cursor};
    this.mark(this.picked, false);
    if (hasNewRows && selected.length > 0) this.rows.select(selected);
  }

  mark(loop, scroll) {
    this.picked = loop;
    const marked = this.marked = this.content.mark(loop);
    this.tally.textContent = loop ? count(this.content.linesMarked, "line") : "";
    if (scroll && marked.length > 0) {
      this.cursor = marked[0];
      const room = this.rowsInView() - (marked.at(-1) - marked[0] + 1);
      this.scroller.scrollTop = (marked[0] - Math.max(room >> 1, 1)) * rowHeight;
    }
    this.rows.paint();
    this.draw();
    if (scroll && marked.length > 0) this.scrollPastIndentation();
  }

  // `step` is 1 for the next marked row and -1 for the one before.
  goToMark(step) {
    if (this.marked.length === 0) return;
    const passed = countWhile(this.marked, (row) => row < this.cursor + (step > 0 ? 1 : 0));
    this.moveCursor(this.marked.at(step > 0 ? passed % this.marked.length : passed - 1));
    this.scrollPastIndentation();
  }

  // A deeply nested loop would start beyond the right edge.
  scrollPastIndentation() {
    const mostIndentationShown = 8;
    const indentation = this.rows.drawn.get(this.cursor)?.textContent.search(/[^-+ ]/) ?? 0;
    this.scroller.scrollLeft = (indentation - mostIndentationShown) * this.columnWidth;
  }

  rowsInView() {
    return Math.floor(this.scroller.clientHeight / rowHeight);
  }

  rowsAroundView(spare) {
    const top = Math.floor(this.scroller.scrollTop / rowHeight);
    return [
      Math.max(top - spare, 0), Math.min(top + this.rowsInView() + spare, this.content.rowCount)
    ];
  }

  draw() {
    const isSmall = this.content.rowCount <= mostRowsDrawnWhole;
    this.rows.show(...this.rowsAroundView(isSmall ? Infinity : spareRows));
    this.showCursor();
  }

  drawIfExposed() {
    const [start, end] = this.rowsAroundView(spareRows / 4);
    if (start < this.rows.start || end > this.rows.end) this.draw();
  }

  showCursor() {
    this.scroller.querySelector(".cursor")?.classList.remove("cursor");
    this.rows.drawn.get(this.cursor)?.classList.add("cursor");
  }

  moveCursor(row) {
    this.cursor = clamp(row, 0, this.content.rowCount - 1);
    const top = this.cursor * rowHeight;
    const lowest = top + rowHeight - this.scroller.clientHeight;
    this.scroller.scrollTop = Math.min(top, Math.max(this.scroller.scrollTop, lowest));
    this.drawIfExposed();
    this.showCursor();
  }

  selectAll() {
    this.rows.select([0, this.content.text.length]);
  }

  onCopy(event) {
    const text = this.rows.selectedText();
    if (!text) return;
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  }

  onClick({target}) {
    const drawn = target.closest(".row");
    // The end of a drag is a click too.
    if (!drawn || !getSelection().isCollapsed) return;
    this.moveCursor(drawn.row);
    if (target.loop || drawn.classList.contains("linked")) this.pickAt(target.loop);
  }

  onKey(event) {
    const page = this.rowsInView();
    const steps =
        {ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity};
    if (event.key === "a" && (event.ctrlKey || event.metaKey))
      this.selectAll();
    else if (event.key === "Enter")
      this.pickAt();
    else if (event.key in steps)
      this.moveCursor(this.cursor + steps[event.key]);
    else
      return;
    event.preventDefault();
  }
}
