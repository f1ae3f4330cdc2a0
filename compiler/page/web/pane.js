// A scrolling pane. Only the rows near the view are in the document, so its size costs nothing.

const rowHeight = parseFloat(getComputedStyle(document.documentElement).getPropertyValue("--row"));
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
    this.rows = element("div", "rows");
    this.title.after(this.tally);
    this.scroller.append(this.rows);
    this.section.append(this.note, this.scroller);
    Object.assign(this.scroller, {tabIndex: 0, role: "group", ariaLabel: this.title.data});

    this.pickAt = (loop) =>
        onPick(loop ? [loop] : loops.of(this.content.spanOf(this.cursor)), this);
    this.scroller.addEventListener("click", (event) => this.onClick(event));
    this.scroller.addEventListener("keydown", (event) => this.onKey(event));
    this.scroller.addEventListener("scroll", () => this.drawIfExposed());
    this.show(content);
    new ResizeObserver(() => this.onResize()).observe(this.section);
  }

  show(content, title = this.title.data, summary = "") {
    this.content = content;
    this.title.data = title;
    this.note.textContent = `${summary} ${content.note}`.trim();
    this.rows.style.setProperty("--gutter", `${content.gutter}ch`);
    this.cursor = 0;
    this.fit();
    this.scroller.scrollTo(0, 0);
    this.mark(this.picked, true);
  }

  fit() {
    const ruler = element("span", "", "0".repeat(100));
    this.scroller.append(ruler);
    this.columnWidth = ruler.offsetWidth / 100;
    ruler.remove();
    this.content.fit(Math.floor(this.scroller.clientWidth / this.columnWidth));
    this.rows.style.height = `${this.content.rowCount * rowHeight}px`;
  }

  onResize() {
    const rowCount = this.content.rowCount;
    this.fit();
    this.mark(this.picked, rowCount !== this.content.rowCount);
  }

  mark(loop, scroll) {
    this.picked = loop;
    const marked = this.content.mark(loop);
    this.tally.textContent = loop ? count(marked.length, "line") : "";
    if (scroll && marked.length > 0) {
      this.cursor = marked[0];
      const room = this.rowsInView() - (marked.at(-1) - marked[0] + 1);
      this.scroller.scrollTop = (marked[0] - Math.max(room >> 1, 1)) * rowHeight;
    }
    this.cursor = Math.min(this.cursor, this.content.rowCount - 1);
    this.draw();
    if (scroll && marked.length > 0) this.scrollPastIndentation();
  }

  // A deeply nested loop would start beyond the right edge.
  scrollPastIndentation() {
    const mostIndentationShown = 8;
    const indentation = this.rows.querySelector(".cursor")?.textContent.search(/[^-+ ]/) ?? 0;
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
    const {rowCount} = this.content;
    [this.start, this.end] =
        this.rowsAroundView(rowCount <= mostRowsDrawnWhole ? Infinity : spareRows);
    const drawn = [];
    for (let row = this.start; row < this.end; ++row) drawn.push(this.content.draw(row));
    drawn[this.cursor - this.start]?.classList.add("cursor");
    this.rows.style.paddingTop = `${this.start * rowHeight}px`;
    this.rows.replaceChildren(...drawn);
  }

  drawIfExposed() {
    const [start, end] = this.rowsAroundView(spareRows / 4);
    if (start < this.start || end > this.end) this.draw();
  }

  moveCursor(row) {
    this.rows.querySelector(".cursor")?.classList.remove("cursor");
    this.cursor = Math.max(0, Math.min(row, this.content.rowCount - 1));
    const top = this.cursor * rowHeight;
    const lowest = top + rowHeight - this.scroller.clientHeight;
    this.scroller.scrollTop = Math.min(top, Math.max(this.scroller.scrollTop, lowest));
    this.drawIfExposed();
    this.rows.children[this.cursor - this.start]?.classList.add("cursor");
  }

  onClick({target}) {
    const row = target.closest(".row");
    // Drawing again would undo a selection that the reader has just dragged.
    if (!row || !getSelection().isCollapsed) return;
    this.moveCursor(this.start + [...this.rows.children].indexOf(row));
    if (target.loop || row.classList.contains("linked")) this.pickAt(target.loop);
  }

  onKey(event) {
    const page = this.rowsInView();
    const steps =
        {ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity};
    if (event.key === "Enter")
      this.pickAt();
    else if (event.key in steps)
      this.moveCursor(this.cursor + steps[event.key]);
    else
      return;
    event.preventDefault();
  }
}
