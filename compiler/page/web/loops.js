// The loops of the source, and which of them a stretch of source belongs to.

// A position is one number, so that positions compare as numbers do. Line 0 is no position.
const columnsPerLine = 2 ** 30;
const position = (line, column) => line * columnsPerLine + column;
const lineOf = (at) => Math.floor(at / columnsPerLine);
const columnOf = (at) => at % columnsPerLine;
const describe = (at) => `${lineOf(at)}:${columnOf(at)}`;

const readSpan = ([line, column, lastLine, lastColumn]) =>
    line === 0 ? null : {first: position(line, column), last: position(lastLine, lastColumn)};
const contains = (span, at) => Boolean(span) && span.first <= at && at <= span.last;
const overlap = (a, b) => Boolean(a && b) && a.first <= b.last && b.first <= a.last;

// How many items at the start of a sorted list pass the test.
function countWhile(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle]))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

class Loops {
  constructor(loops) {
    this.all = loops.map(({span, fate, remark}) => ({...readSpan(span), fate, remark, steps: 0}));
    this.all.sort((a, b) => a.first - b.first);
    this.hottest = [];
    const open = [];
    for (const loop of this.all) {
      while (open.length > 0 && open.at(-1).last < loop.first) open.pop();
      loop.parent = open.at(-1);
      open.push(loop);
    }
  }

  countBefore(at) {
    return countWhile(this.all, (loop) => loop.first < at);
  }

  innermostAt(at) {
    let loop = this.all[this.countBefore(at + 1) - 1];
    while (loop && loop.last < at) loop = loop.parent;
    return loop;
  }

  // The loops that start in the span and the one around it. Those that left code come first.
  of(span) {
    if (!span) return [];
    const inside = this.all.slice(this.countBefore(span.first), this.countBefore(span.last + 1));
    const around = this.innermostAt(span.first);
    return [
      ...inside.filter((loop) => loop.fate !== "removed"),
      ...(around && around.first < span.first ? [around] : []),
      ...inside.filter((loop) => loop.fate === "removed"),
    ];
  }

  // A loop is hot if its own statements took at least a fifth of the steps that the hottest did.
  weigh(trialRun) {
    const mostHotLoops = 20;
    const fewestHotSteps = 16;
    let total = 0;
    for (const [steps, span] of trialRun) {
      total += steps;
      const [loop] = this.of(readSpan(span));
      if (loop) loop.steps += steps;
    }
    const ranked = this.all.filter((loop) => loop.steps > 0).sort((a, b) => b.steps - a.steps);
    for (const loop of ranked) loop.share = loop.steps / total;
    const isHot = ({steps}) => steps >= Math.max(ranked[0].steps / 5, fewestHotSteps);
    this.hottest = ranked.slice(0, mostHotLoops).filter(isHot);
    for (const loop of this.hottest) loop.hot = true;
  }
}
