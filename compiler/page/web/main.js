// Builds the page from the data that page.cpp wrote, and keeps its parts on the same loop.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const loops = new Loops(data.loops);
if (data.trialRun) loops.weigh(data.trialRun);
let picked;

// The panes.

const irStyles = { aside: /^(bfir|machine|source) / };
const differenceStyles = { added: /^\+/, deleted: /^-/, aside: /^[^+-]/ };
const llvmStyles = { aside: /^(;|attributes|target|source_filename)/, heading: /^(define|[\w.]+:)/ };
const asmStyles = { aside: /^\s*(#|\/\/)|^\s+\./, heading: /^[\w.$]+:/ };

const source = data.source ? new SourceText(data.source, loops) : new Listing(data.sourceIr, loops);
if (data.sharesCode)
  source.note += " Only the first copy of repeated code has its own colours and lines, unless -g is given.";
if (data.loopsLeftOut > 0) source.note += ` Left out: the remarks of ${count(data.loopsLeftOut, "loop")}.`;
const optimizedIr = new Listing(data.ir, loops, irStyles);
const code = (kind, styles) =>
  data[kind] ? new Listing(data[kind], loops, styles) : missingListing(loops, `--emit=${kind}`);

const contents = { source, ir: optimizedIr, llvm: code("llvm", llvmStyles), asm: code("asm", asmStyles) };
const panes = Object.entries(contents).map(([id, content]) => new Pane(id, content, loops, pickAmong));
const irPane = panes[1];

// The list of passes. Each shows its difference in the pane of the IR.

function addPassButton(name, detail, show) {
  const button = element("button", "", name);
  button.append(element("span", "", detail));
  button.addEventListener("click", () => {
    for (const other of byId("passes").children) {
      other.ariaCurrent = String(other === button);
      // The list is one stop for Tab; the arrows move within it.
      other.tabIndex = other === button ? 0 : -1;
    }
    show();
  });
  byId("passes").append(button);
  return button;
}

const resultButton = addPassButton("Optimized IR", "", () => irPane.show(optimizedIr, "Optimized IR"));
const passes = data.passes.map(({ name, summary, difference, linesAdded, linesRemoved }) => {
  const listing = new Listing(difference ?? { text: "No change.", origins: [] }, loops, differenceStyles);
  const detail = difference ? `−${linesRemoved} +${linesAdded}` : "";
  const button = addPassButton(name, detail, () => irPane.show(listing, `Changes by ${name}`, summary));
  button.title = summary;
  button.hidden = !difference;
  const changed = listing.spans.filter((_, row) => /^[+-]/.test(listing.lines[row]));
  return { button, changed, idle: !difference };
});

const idlePasses = passes.filter((pass) => pass.idle);
byId("idle-count").textContent = `${idlePasses.length} with no change`;
byId("show-idle").addEventListener("change", ({ target }) => {
  for (const { button } of idlePasses) button.hidden = !target.checked;
  if (byId("passes").querySelector("[aria-current=true]").hidden) resultButton.click();
});
byId("passes").addEventListener("keydown", (event) => {
  const step = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 }[event.key];
  if (!step || event.altKey) return;
  const shown = [...byId("passes").children].filter((button) => !button.hidden);
  const next = shown[shown.indexOf(event.target) + step];
  next?.focus();
  next?.click();
  event.preventDefault();
});

// Picking a loop.

function explain(loop) {
  if (!loop)
    return [loops.all.length > 0 ? "Click a loop in any pane, or press n." : "There is no loop to pick."];
  const parts = [element("span", loop.fate, describe(loop.first))];
  if (loop.share) {
    const share = `${(100 * loop.share).toFixed(1)}% of the trial run`;
    parts.push(element("span", loop.hot ? "hot" : "", share));
  }
  return [...parts, loop.remark];
}

// The pane that the reader picked in stays where it is.
function pick(loop, fromPane) {
  picked = loop;
  byId("remark").replaceChildren(...explain(loop));
  for (const pane of panes) pane.mark(loop, pane !== fromPane);
  for (const { button, changed } of passes)
    button.classList.toggle("marked", changed.some((span) => overlap(span, loop)));
  if (loop || location.hash) history.replaceState(null, "", loop ? `#${describe(loop.first)}` : "#");
}

// Picks the one after the picked loop, so that asking again goes through them all.
function pickAmong(candidates, fromPane) {
  if (candidates.length > 0) pick(candidates[(candidates.indexOf(picked) + 1) % candidates.length], fromPane);
}

function pickFromAddress() {
  const [line, column] = location.hash.slice(1).split(":").map(Number);
  pick(line && column ? loops.innermostAt(position(line, column)) : undefined);
}

const pickNext = () => pickAmong(loops.all);
const pickPrevious = () => pickAmong(loops.all.toReversed());
const commands = {
  n: pickNext,
  p: pickPrevious,
  u: () => picked?.parent && pick(picked.parent),
  h: () => pickAmong(loops.hottest),
  Escape: () => pick(undefined),
  ...Object.fromEntries(panes.map((pane, index) => [index + 1, () => pane.scroller.focus()])),
};
document.addEventListener("keydown", (event) => {
  if (!event.ctrlKey && !event.metaKey && !event.altKey) commands[event.key]?.();
});
byId("next").addEventListener("click", pickNext);
byId("previous").addEventListener("click", pickPrevious);
addEventListener("hashchange", pickFromAddress);

// The header.

function addToLegend(kind, meaning, members) {
  const button = element("button", kind, `${members.length.toLocaleString("en")} ${meaning}`);
  button.disabled = members.length === 0;
  button.title = "Pick the next of these loops";
  button.addEventListener("click", () => pickAmong(members));
  byId("legend").append(button);
}

document.title = `${data.name} – bfaot`;
byId("name").textContent = data.name;
byId("settings").textContent = `-O${data.level}, ${data.target}`;
const fates = { solved: "solved", improved: "improved", stays: "kept", removed: "removed" };
for (const [fate, meaning] of Object.entries(fates))
  addToLegend(fate, meaning, loops.all.filter((loop) => loop.fate === fate));
if (data.trialRun) addToLegend("hot", "hot", loops.hottest);
byId("theme").addEventListener("click", () => {
  const { style } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  style.colorScheme = (style.colorScheme || system) === "dark" ? "light" : "dark";
});

resultButton.click();
pickFromAddress();
