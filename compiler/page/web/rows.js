// The rows of a pane that are in the document: those near the view, and those in which the selection
// starts and ends. None of them is drawn twice, so the browser keeps the selection as it would in
// plain text. Only what it would copy is wrong, since rows between are missing.

const rowHeight = parseFloat(getComputedStyle(document.documentElement).getPropertyValue("--row"));

class Rows {
  constructor() {
    this.holder = element("div", "rows");
    this.drawn = new Map();
  }

  // Starts afresh, also when the same content has been laid out anew.
  reset(content) {
    this.content = content;
    this.drawn.clear();
    this.holder.replaceChildren();
    this.holder.style.setProperty("--gutter", `${content.gutter}ch`);
    this.holder.style.height = `${content.rowCount * rowHeight}px`;
    [this.start, this.end] = [0, 0];
  }

  show(start, end, others = this.selectedPoints().map(({row}) => row)) {
    [this.start, this.end] = [start, end];
    const wanted = new Set(others);
    for (let row = start; row < end; ++row) wanted.add(row);
    for (const [row, drawn] of this.drawn) {
      if (wanted.has(row)) continue;
      drawn.remove();
      this.drawn.delete(row);
    }
    let previous;
    for (const row of [...wanted].sort((a, b) => a - b)) {
      const drawn = this.drawn.get(row) ?? this.add(row, previous);
      drawn.style.marginTop = `${(row - (previous?.row ?? -1) - 1) * rowHeight}px`;
      previous = drawn;
    }
  }

  add(row, previous) {
    const drawn = Object.assign(this.content.draw(row), {row});
    this.content.paint(drawn, row);
    this.drawn.set(row, drawn);
    this.holder.insertBefore(drawn, previous ? previous.nextSibling : this.holder.firstChild);
    return drawn;
  }

  paint() {
    for (const [row, drawn] of this.drawn) this.content.paint(drawn, row);
  }

  // A position of the document as a row and an offset in its text. One outside is at an end.
  pointOf(node, offset) {
    const before = new Range();
    before.selectNodeContents(this.holder);
    const side = before.comparePoint(node, offset);
    if (side !== 0)
      return side < 0 ? {row: 0, offset: 0} : {row: this.content.rowCount - 1, offset: Infinity};
    if (node === this.holder) {
      const next = node.children[offset];
      return next ? {row: next.row, offset: 0} : {row: node.lastChild.row, offset: Infinity};
    }
    const drawn = node.parentElement.closest(".row") ?? node;
    before.setStart(drawn, 0);
    before.setEnd(node, offset);
    return {row: drawn.row, offset: before.toString().length};
  }

  // The anchor and the focus, if the selection was begun here.
  selectedPoints() {
    const {anchorNode, anchorOffset, focusNode, focusOffset} = getSelection();
    if (this.drawn.size === 0 || !this.holder.contains(anchorNode)) return [];
    return [this.pointOf(anchorNode, anchorOffset), this.pointOf(focusNode, focusOffset)];
  }

  // The same as places in the content's text, which outlast a new layout.
  selectedPlaces() {
    return this.selectedPoints().map((point) => this.content.placeOf(point));
  }

  select(places) {
    const points = places.map((place) => this.content.pointAt(place));
    this.show(this.start, this.end, points.map(({row}) => row));
    getSelection().setBaseAndExtent(...points.flatMap((point) => this.positionOf(point)));
  }

  positionOf({row, offset}) {
    const drawn = this.drawn.get(row);
    const texts = document.createTreeWalker(drawn, NodeFilter.SHOW_TEXT);
    for (let text; (text = texts.nextNode()); offset -= text.length)
      if (offset <= text.length) return [text, offset];
    return [drawn, drawn.childNodes.length];
  }

  selectedText() {
    const places = this.selectedPlaces().sort((a, b) => a - b);
    return places.length > 0 ? this.content.textBetween(...places) : "";
  }
}
