// Builds the page from the data that page.cpp wrote, and keeps its parts on the same loop.

const data = JSON.parse(byId("data").textContent);
const loops = new Loops(data.loops, data.constants);
if (data.trialRun) loops.weigh(data.trialRun);
let picked;

// The panes.

const irStyles = {
  aside: /^(bfir|machine|source) /
};
const llvmStyles = {
  aside: /^(;|attributes|target|source_filename)/,
  heading: /^(define|[\w.]+:)/
};
const asmStyles = {
  aside: /^\s*(#|\/\/)|^\s+\./,
  heading: /^[\w.$]+:/
};

const source = data.source ? new SourceText(data.source, loops) : new Listing(data.sourceIr, loops);
if (data.loopsLeftOut > 0)
  source.note += ` Left out: the remarks of ${count(data.loopsLeftOut, "loop")}.`;
const code = (kind, styles) =>
    data[kind] ? new Listing(data[kind], loops, styles) : missingListing(loops, `--emit=${kind}`);

const contents = {
  source,
  ir: new Listing(data.ir, loops, irStyles),
  llvm: code("llvm", llvmStyles),
  asm: code("asm", asmStyles)
};
const panes =
    Object.entries(contents).map(([id, content]) => new Pane(id, content, loops, pickAmong));
panes.forEach(({section}, index) => index > 0 && addDivider(section, index));
const passList = new PassList(data.passes, loops, panes[1]);

// Picking a loop.

function shareOf({rank, steps, stepsInside}) {
  const percent = (part) => `${(100 * part / loops.allSteps).toFixed(1)}%`;
  const share = `${percent(stepsInside)} of the trial run`;
  if (!rank) return share;
  return `#${rank}: ${share}${steps < stepsInside ? `, ${percent(steps)} without inner loops` : ""}`;
}

function explain(loop) {
  if (!loop)
    return [loops.all.length > 0 ? "Click a loop in any pane, or press n."
                                 : "There is no loop to pick."];
  const parts = [element("span", loop.fate, describe(loop.first))];
  if (loop.stepsInside > 0) parts.push(element("span", loop.hot ? "hot" : "", shareOf(loop)));
  if (loop.original !== loop)
    parts.push(element("span", "", `shares the code of ${describe(loop.original.first)}`));
  return [...parts, loop.remark];
}

// The pane that the reader picked in stays where it is.
function pick(loop, fromPane) {
  picked = loop;
  byId("remark").replaceChildren(...explain(loop));
  for (const pane of panes) pane.mark(loop, pane !== fromPane);
  passList.mark(loop);
  if (loop || location.hash)
    history.replaceState(null, "", loop ? `#${describe(loop.first)}` : "#");
}

// Picks the one after the picked loop, so that asking again goes through them all.
function pickAmong(candidates, fromPane) {
  if (candidates.length > 0)
    pick(candidates[(candidates.indexOf(picked) + 1) % candidates.length], fromPane);
}

function pickFromAddress() {
  const [line, column] = location.hash.slice(1).split(":").map(Number);
  pick(line && column ? loops.innermostAt(position(line, column)) : undefined);
}

// In the pane that has the focus, or else in all.
function goToMark(step) {
  const focused = panes.filter(({scroller}) => scroller === document.activeElement);
  for (const pane of focused.length > 0 ? focused : panes) pane.goToMark(step);
}

function closeOrUnpick() {
  if (byId("keys").open)
    byId("keys").open = false;
  else
    pick(undefined);
}

const pickNext = () => pickAmong(loops.all);
const pickPrevious = () => pickAmong(loops.all.toReversed());
const commands = {
  n: pickNext,
  p: pickPrevious,
  u: () => picked?.parent && pick(picked.parent),
  h: () => pickAmong(loops.hottest),
  m: () => goToMark(1),
  M: () => goToMark(-1),
  Escape: closeOrUnpick,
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
const fates = {
  solved: "solved",
  improved: "improved",
  stays: "kept",
  removed: "removed"
};
for (const [fate, meaning] of Object.entries(fates))
  addToLegend(fate, meaning, loops.all.filter((loop) => loop.fate === fate));
if (data.trialRun) addToLegend("hot", "hot", loops.hottest);
byId("theme").addEventListener("click", () => {
  const {style} = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  style.colorScheme = (style.colorScheme || system) === "dark" ? "light" : "dark";
});

pickFromAddress();
