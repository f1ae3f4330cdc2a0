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
const keyOf = ({first, last}) => `${first}-${last}`;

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
  // `constants` are the spans of the statements that only store constants.
  constructor(loops, constants) {
    this.all = loops.map((loop) => ({...loop, ...readSpan(loop.span), steps: 0, stepsInside: 0}));
    this.all.sort((a, b) => a.first - b.first);
    this.constants = new Set(constants.map(readSpan).filter(Boolean).map(keyOf));
    this.hottest = [];
    const open = [];
    for (const loop of this.all) {
      while (open.length > 0 && open.at(-1).last < loop.first) open.pop();
      loop.parent = open.at(-1);
      open.push(loop);
      // A repeated loop has the code, and so the fate, of its first copy.
      loop.original = loop.original ? this.innermostAt(readSpan(loop.original).first) : loop;
      loop.fate = loop.original.fate;
      loop.remark = loop.original.remark;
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

  around(span) {
    let loop = span && this.innermostAt(span.first);
    while (loop && loop.last < span.last) loop = loop.parent;
    return loop;
  }

  // Whether a statement that reaches beyond the loop does some of its work. Constants are all that
  // is left of a loop that was computed in advance, and may as well be its neighbours'.
  isMergedInto(loop, span) {
    return overlap(loop, span) && loop.fate !== "removed" &&
        (!this.constants.has(keyOf(span)) || loop.remark.startsWith("clear"));
  }

  // The loops that were merged into a statement, and the one around it.
  of(span) {
    if (!span) return [];
    const around = this.around(span);
    const inside = this.all.slice(this.countBefore(span.first), this.countBefore(span.last + 1));
    const merged = inside.filter((loop) => loop !== around && this.isMergedInto(loop, span));
    return around ? [...merged, around] : merged;
  }

  // A statement's steps count for the innermost loop that still repeats.
  repeating(span) {
    let loop = this.around(span);
    while (loop && !loop.repeats) loop = loop.parent;
    return loop;
  }

  // A loop is hot if it has at least a fifth of the steps that the hottest has.
  weigh(trialRun) {
    const mostHotLoops = 20;
    const fewestHotSteps = 16;
    for (const [, span, repeats] of trialRun) {
      const loop = this.around(readSpan(span));
      if (loop && repeats) loop.repeats = true;
    }
    this.allSteps = 0;
    for (const [steps, span] of trialRun) {
      this.allSteps += steps;
      const loop = this.repeating(readSpan(span));
      if (loop) loop.steps += steps;
    }
    for (const loop of this.all.toReversed()) {
      loop.stepsInside += loop.steps;
      if (loop.parent) loop.parent.stepsInside += loop.stepsInside;
    }
    const ranked = this.all.filter((loop) => loop.steps > 0).sort((a, b) => b.steps - a.steps);
    ranked.forEach((loop, index) => loop.rank = index + 1);
    const isHot = ({steps}) => steps >= Math.max(ranked[0].steps / 5, fewestHotSteps);
    this.hottest = ranked.slice(0, mostHotLoops).filter(isHot);
    for (const loop of this.hottest) loop.hot = true;
  }
}
