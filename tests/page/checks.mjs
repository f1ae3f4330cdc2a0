// Uses a page as a reader would. browser_test.cpp runs this in the page's folder, and names checks.

import assert from "node:assert/strict";
import {readFileSync} from "node:fs";
import {resolve} from "node:path";
import {Browser} from "./browser.mjs";

const browser = new Browser(resolve("profile"));
const paneIds = ["#source", "#ir", "#llvm", "#asm"];
const press = (...chords) => browser.press(...chords);

function expect(actual, wanted) {
  (wanted instanceof RegExp ? assert.match : assert.equal)(actual, wanted);
}

// The value of `read` for each element that matches.
const each = (selector, read) =>
    browser.evaluate(`(selector) => [...document.querySelectorAll(selector)].map(${read})`, selector);
const one = async (selector, read) => (await each(selector, read))[0];
const textOf = async (selector) => (await each(selector, (found) => found.textContent)).join("\n");
const countOf = async (selector) => (await each(selector, () => 0)).length;
const boxOf = (selector) => one(selector, (found) => found.getBoundingClientRect().toJSON());
const scrollTopOf = (id) => one(`${id} .scroller`, (found) => found.scrollTop);

// Just inside the left edge of the text, in the first element that matches and has it.
const pointOf = (selector, text = "") => browser.evaluate((selector, text) => {
  const found = [...document.querySelectorAll(selector)].find(
      (candidate) => candidate.textContent.includes(text));
  if (!found) throw new Error(`no ${selector} has ${text}`);
  found.scrollIntoView({block: "nearest", inline: "start"});
  const range = new Range();
  range.selectNode(found);
  const texts = document.createTreeWalker(found, NodeFilter.SHOW_TEXT);
  for (let node; text && (node = texts.nextNode());) {
    if (!node.data.includes(text)) continue;
    range.setStart(node, node.data.indexOf(text));
    range.setEnd(node, node.data.indexOf(text) + 1);
    break;
  }
  const box = range.getClientRects()[0];
  return {x: box.left + (text ? 1 : Math.min(box.width / 2, 100)), y: box.top + box.height / 2};
}, selector, text);
const click = async (selector, text, modifier) => browser.click(await pointOf(selector, text), modifier);

async function middleOf(selector) {
  const box = await boxOf(selector);
  return {x: box.left + box.width / 2, y: box.top + box.height / 2};
}

async function comesTrue(test, frames) {
  for (; frames > 0 && !await test(); --frames) await browser.settle();
  return frames > 0;
}

// The browser drops a turn of the wheel that comes before it has drawn the page's own last scroll.
async function scroll(id, distance) {
  const before = await scrollTopOf(id);
  for (let attempt = 0; attempt < 3; ++attempt) {
    await browser.wheel(await middleOf(`${id} .scroller`), distance);
    if (await comesTrue(async () => await scrollTopOf(id) !== before, 30)) return browser.settle();
  }
  assert.fail(`${id} does not scroll`);
}

const textInView = (id) => browser.evaluate((id) => {
  const view = document.querySelector(`${id} .scroller`).getBoundingClientRect();
  return [...document.querySelectorAll(`${id} .row`)]
      .filter((row) => (({top}) => top >= view.top - 1 && top < view.bottom)(row.getBoundingClientRect()))
      .map((row) => row.textContent).join("\n");
}, id);

async function expectMarksInView(ids = paneIds) {
  for (const id of ids) {
    const [view, mark] = [await boxOf(`${id} .scroller`), await boxOf(`${id} .marked`)];
    assert(mark?.top > view.top - 1 && mark?.bottom < view.bottom + 1, `no mark in view in ${id}`);
  }
}

async function copied() {
  await press("Control+c");
  return browser.clipboard();
}

const source = () => readFileSync("p.bf", "utf8");
const sourceBetween = (from, to) => source().slice(source().indexOf(from), source().indexOf(to));

const checks = {
  async picking() {
    await click("#source span", "[->+++++++<]");
    expect(await textOf("#remark"), /^201:2/);
    expect(await textOf("#ir .marked"), /7 \* /);
    expect(await textOf("#llvm .marked"), /mul i8 .*, 7/);
    await expectMarksInView();
    for (const id of paneIds.slice(1)) {
      const point = await pointOf(`${id} .marked`);
      await press("Escape");
      expect(await countOf(".marked"), 0);
      await scroll("#source", -10000);
      await browser.click(point);
      expect(await textOf("#source .marked"), "[->+++++++<]");
      await expectMarksInView(["#source"]);
    }
  },

  async keyboard() {
    for (const [key, at] of [["n", "1:1"], ["n", "2:2"], ["n", "3:3"], ["u", "2:2"], ["p", "1:1"]]) {
      await press(key);
      expect(await textOf("#remark span"), at);
    }
    await press("1", "Home", "ArrowDown", "ArrowDown", "Enter");
    expect(await countOf("#source .scroller:focus"), 1);
    expect(await textOf("#source .marked"), "[->+++<]");
    expect(await browser.evaluate(() => location.hash), "#3:3");
    await click("#passes button");
    await press("ArrowDown");
    expect(await textOf("#ir h2"), /^Changes by /);
  },

  async markedLines() {
    await click("#passes button");
    await press("Escape", "n", "n", "4");
    const cursor = () => one("#asm .cursor.marked", (found) => found.row);
    const marked = await each("#asm .marked", (found) => found.row);
    assert(marked.at(-1) - marked[0] >= marked.length, "the marks have no gap to cross");
    for (const row of [...marked.slice(1), marked[0]]) {
      await press("m");
      expect(await cursor(), row);
    }
    await press("Shift+M");
    expect(await cursor(), marked.at(-1));
  },

  async listOfKeys() {
    await press("n");
    await click("summary");
    expect(await countOf("#keys[open]"), 1);
    await press("Escape");
    expect(await countOf("#keys[open]"), 0);
    assert(await countOf(".marked") > 0);
  },

  async colours() {
    expect(await textOf("#source .removed"), "[never]");
    expect(await textOf("#source .solved"), "[->+++<]");
    expect(await one("#source .stays", (found) => found.title), /^stays a loop/);
    expect(new Set(await each("#source span", (found) => getComputedStyle(found).color)).size, 3);
    const paper = () => one("body", (found) => getComputedStyle(found).backgroundColor);
    const before = await paper();
    await click("#theme");
    assert.notEqual(await paper(), before);
  },

  async passes() {
    await click("#source .solved");
    await click("#passes .marked", "multiply-loops");
    expect(await textOf("#ir .deleted"), /while \[\d\] \{/);
    expect(await textOf("#ir .added.marked"), /\+= 3 \* \[\d\]/);
    expect(await textOf("#passes [hidden]"), /ladders/);
    await click("#show-idle");
    await click("#passes button", "ladders");
    expect(await textOf("#ir .row"), "No change.");
  },

  async passesPastTheCut() {
    await press("p");
    expect(await textOf("#passes .marked"), /multiply-loops/);
    await click("#passes .marked", "multiply-loops");
    expect(await textOf("#ir .note"), /Left out: the last/);
    await press("p");
    expect(await textOf("#source .marked"), "[.,]");
    assert.doesNotMatch(await textOf("#passes .marked"), /multiply-loops/);
  },

  async neighbours() {
    await press("n");
    expect(await textOf("#remark"), /^4:7multiplication/);
    for (const id of paneIds.slice(1)) expect(await countOf(`${id} .marked`), 0);
    await click("#source span", "[-<<+>>]");
    expect(await textOf("#ir .marked"), /^ *\[1\] \+= 1.*$/);
  },

  async copies() {
    await press("p");
    expect(await textOf("#remark"), /^\d{4}:\d+shares the code of 1:\d+multiplication by a constant/);
    expect(await textOf("#source .marked.solved"), "[->+++<]");
    expect(await textOf("#ir .marked"), /^.*3 \* .*$/);
    await expectMarksInView();
    await press("p");
    expect(await textOf("#source .marked.removed"), "[.]");
    expect(await countOf("#ir .marked"), 0);
    await press("u");
    expect(await textOf("#remark"), /shares the code of 1:2.*stays a loop/);
    expect(await textOf("#ir .marked"), "if [0] {\n  call 0\n}");
  },

  async heat() {
    expect(await textOf("#source .hot"), "[>.\n>.\n<<-]");
    await press("h");
    expect(await textOf("#remark .hot"), /^#1: 9\d\.\d% of the trial run$/);
    await press("u");
    expect(await textOf("#remark"), /#\d: 9\d\.\d% of the trial run, 0\.\d% without inner loops/);
  },

  async shiftClick() {
    await click("#source .row", "line 0003");
    await scroll("#source", 40000);
    const [, last] = (await textInView("#source")).match(/\n(line \d+)/);
    await click("#source .row", last, "Shift");
    expect(await copied(), sourceBetween("line 0003", last));
    for (const distance of [20000, -200000]) {
      await scroll("#source", distance);
      expect(await copied(), sourceBetween("line 0003", last));
    }
    await browser.resize(1150, 700);
    expect(await copied(), sourceBetween("line 0003", last));
    await browser.resize(1400, 800);
  },

  async shiftClickFromALoop() {
    await click("#source span", "[.-]");
    expect(await textOf("#remark span"), /^1:/);
    await click("#source .row", "line 0002", "Shift");
    expect(await copied(), sourceBetween("[.-]", "line 0002"));
  },

  async dragThatScrolls() {
    await click("#source .row", "line 0000");
    const [from, view] = [await pointOf("#source .row", "line 0001"), await boxOf("#source .scroller")];
    let last;
    await browser.drag(from, {x: from.x, y: view.bottom + 300}, async () => {
      assert(await comesTrue(async () => await scrollTopOf("#source") > 5000, 300));
      await browser.mouse("mouseMoved", await middleOf("#source .scroller"), {buttons: 1});
      [, last] = (await textInView("#source")).match(/(?:\n.*){10}\n(line \d+)/);
      return pointOf("#source .row", last);
    });
    expect(await copied(), sourceBetween("line 0001", last));
  },

  async wholePanes() {
    await press("1", "Control+a");
    expect(await copied(), source());
    await click("#llvm .copy");
    const data = JSON.parse(await textOf("#data"));
    expect(await browser.clipboard(), data.llvm.text);
    assert(await countOf("#llvm .row") < 500);
  },

  async resizing() {
    await press("1", "Home", "Escape", "n");
    expect(await textOf("#source h2 small"), "1 line");
    await scroll("#source", 30000);
    await click("#source .row", (await textInView("#source")).match(/line \d+/)[0]);
    const [place] = (await textOf("#source .cursor")).match(/line \d+/);
    const before = await boxOf("#source");
    const divider = await middleOf("#ir .divider");
    await browser.drag(divider, {x: divider.x + 150, y: divider.y});
    assert(Math.abs((await boxOf("#source")).width - before.width - 150) < 5);
    expect(await textInView("#source"), new RegExp(place));
    await scroll("#source", 9000);
    const top = new RegExp((await textInView("#source")).match(/line \d+/)[0]);
    for (const width of [1200, 900, 600, 1400]) {
      await browser.resize(width, 800);
      expect(await textInView("#source"), top);
    }
  },

  async folds() {
    expect(await textOf("#source .note"), "");
    await press("p");
    expect(await textOf("#remark span"), "1:13000002");
    expect(await textOf("#source .marked"), "[->×784+<×784]");
    await expectMarksInView();
    await click("#source span", "[-");
    await click("#source span", "]", "Shift");
    expect(await copied(), `[-${">".repeat(784)}+${"<".repeat(784)}`);
  },

  async text() {
    expect(await textOf("h1"), "<img src=x>&amp;.bf");
    expect(await textOf("#source .row"), "</script><img src=x><!--{{script}}\né😀␁,[.,]");
    expect(await countOf("img"), 0);
    await press("n");
    expect(await textOf("#source .marked"), "[.,]");
  },

  async narrow() {
    await browser.resize(500, 700);
    assert(await one("html", (found) => found.scrollWidth) <= 500);
    for (const id of paneIds) assert((await boxOf(id)).width > 450);
    await click("#passes button");
    await press("Escape", "n", "n");
    await expectMarksInView();
  },

  async large() {
    assert(await countOf(".row") < 1000);
    await press("p");
    expect(await textOf("#remark span"), /^1:\d{7}$/);
    await expectMarksInView();
    expect(await textOf("#llvm .marked"), /mul i8 .*, 7/);
    expect(await textOf("#ir .note"), "Left out: the end of 1 long line.");
    await press("1", "Home");
    expect(await textInView("#source"), /^\.{24}/);
  },

  async irSource() {
    await press("n", "n");
    expect(await textOf("#ir .marked"), "  while [1] {\n    read [1]\n  }");
    await press("u");
    expect(await textOf("#source .marked"), /^while \[0\] \{/);
    await expectMarksInView();
  },
};

try {
  await browser.open(resolve("page.html"));
  for (const name of process.argv.slice(2)) await checks[name]();
  console.log("passed");
} finally {
  await browser.close();
  assert.deepEqual(browser.errors, []);
}
