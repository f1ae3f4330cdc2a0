// The dividers between panes, which the mouse or the arrow keys move.

const narrowestPane = 80;

// The window has room for four columns of panes or for two, and page.css keeps the widths of each.
function moveDivider(paneIndex, distance) {
  const grid = document.querySelector("main");
  const widths = getComputedStyle(grid).gridTemplateColumns.split(" ").slice(1).map(parseFloat);
  const right = paneIndex % widths.length;
  const moved = clamp(distance, narrowestPane - widths[right - 1], widths[right] - narrowestPane);
  widths[right - 1] += moved;
  widths[right] -= moved;
  grid.style.setProperty(`--widths-of-${widths.length}`, widths.map((each) => `${each}fr`).join(" "));
}

// At the left edge of the pane.
function addDivider(section, paneIndex) {
  const divider = element("div", "divider");
  Object.assign(divider,
                {tabIndex: 0, role: "separator", ariaOrientation: "vertical", ariaLabel: "Resize"});
  divider.addEventListener("pointerdown", (event) => {
    divider.setPointerCapture(event.pointerId);
    event.preventDefault();
  });
  divider.addEventListener("pointermove", ({pointerId, clientX}) => {
    if (divider.hasPointerCapture(pointerId))
      moveDivider(paneIndex, clientX - section.getBoundingClientRect().left);
  });
  divider.addEventListener("keydown", ({key}) => {
    const distance = {ArrowLeft: -40, ArrowRight: 40}[key];
    if (distance) moveDivider(paneIndex, distance);
  });
  section.prepend(divider);
}
