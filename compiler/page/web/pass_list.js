// The list of passes. Choosing one shows what it changed, in the pane of the IR.

const differenceStyles = {
  added: /^\+/,
  deleted: /^-/,
  aside: /^[^+-]/
};

class PassList {
  constructor(passes, loops, pane) {
    this.list = byId("passes");
    const [optimizedIr, title] = [pane.content, pane.title.data];
    this.result = this.addButton(title, "", () => pane.show(optimizedIr, title));
    this.passes = passes.map((pass) => this.addPass(pass, loops, pane));
    this.highlight(this.result);

    const idle = this.passes.filter(({button}) => button.hidden);
    byId("idle-count").textContent = `${idle.length} with no change`;
    byId("show-idle").addEventListener("change", ({target}) => {
      for (const {button} of idle) button.hidden = !target.checked;
      if (this.chosen.hidden) this.result.click();
    });
    this.list.addEventListener("keydown", (event) => this.onKey(event));
  }

  addPass({name, summary, difference, changed = [], linesAdded, linesRemoved}, loops, pane) {
    const listing =
        new Listing(difference ?? {text: "No change.", origins: []}, loops, differenceStyles);
    const detail = difference ? `−${linesRemoved} +${linesAdded}` : "";
    const button =
        this.addButton(name, detail, () => pane.show(listing, `Changes by ${name}`, summary));
    button.title = summary;
    button.hidden = !difference;
    return {button, changed: changed.map(readSpan)};
  }

  addButton(name, detail, show) {
    const button = element("button", "", name);
    button.append(element("span", "", detail));
    button.addEventListener("click", () => {
      this.highlight(button);
      show();
    });
    this.list.append(button);
    return button;
  }

  highlight(chosen) {
    this.chosen = chosen;
    for (const button of this.list.children) {
      button.ariaCurrent = String(button === chosen);
      // The list is one stop for Tab; the arrows move within it.
      button.tabIndex = button === chosen ? 0 : -1;
    }
  }

  // Marks the passes that changed the loop.
  mark(loop) {
    for (const {button, changed} of this.passes)
      button.classList.toggle("marked", changed.some((span) => overlap(span, loop?.original)));
  }

  onKey(event) {
    const step = {ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1}[event.key];
    if (!step || event.altKey) return;
    const shown = [...this.list.children].filter((button) => !button.hidden);
    const next = shown[shown.indexOf(event.target) + step];
    next?.focus();
    next?.click();
    event.preventDefault();
  }
}
