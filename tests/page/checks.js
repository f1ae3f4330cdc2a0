// Runs inside a page, as a reader would use it. browser_test.cpp names the check to run.

const all = (selector) => [...document.querySelectorAll(selector)];
const one = (selector) => document.querySelector(selector);
const textOf = (selector) => all(selector).map((each) => each.textContent).join("\n");
const withText = (selector, text) => all(selector).find((each) => each.textContent.includes(text));
const press = (key) =>
    document.activeElement.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
const paneIds = ["#source", "#ir", "#llvm", "#asm"];

function expect(actual, wanted) {
  if (wanted instanceof RegExp ? !wanted.test(actual) : actual !== wanted)
    throw new Error(`got ${JSON.stringify(actual)}, wanted ${wanted}`);
}

function expectMarkInView(id) {
  const view = one(`${id} .scroller`).getBoundingClientRect();
  const mark = one(`${id} .marked`)?.getBoundingClientRect();
  expect(`${id} ${mark?.top >= view.top && mark?.bottom <= view.bottom}`, `${id} true`);
}

const checks = {
  picking() {
    withText("#source span", "[->+++++++<]").click();
    expect(textOf("#remark"), /^201:2/);
    expect(textOf("#ir .marked"), /7 \* /);
    expect(textOf("#llvm .marked"), /mul i8 .*, 7/);
    paneIds.slice(1).forEach(expectMarkInView);
    for (const id of paneIds.slice(1)) {
      const row = all(`${id} .row`).indexOf(one(`${id} .marked`));
      press("Escape");
      expect(all(".marked").length, 0);
      one("#source .scroller").scrollTop = 0;
      all(`${id} .row`)[row].click();
      expect(textOf("#source .marked"), "[->+++++++<]");
      expectMarkInView("#source");
    }
  },

  keyboard() {
    for (const [key, at] of [["n", "1:1"], ["n", "2:2"], ["n", "3:3"], ["u", "2:2"],
                             ["p", "1:1"]]) {
      press(key);
      expect(textOf("#remark span"), at);
    }
    ["1", "Home", "ArrowDown", "ArrowDown", "Enter"].forEach(press);
    expect(document.activeElement, one("#source .scroller"));
    expect(textOf("#source .marked"), "[->+++<]");
    expect(location.hash, "#3:3");
    one("#passes button").focus();
    press("ArrowDown");
    expect(textOf("#ir h2"), /^Changes by /);
  },

  colours() {
    expect(textOf("#source .removed"), "[never]");
    expect(textOf("#source .solved"), "[->+++<]");
    expect(one("#source .stays").title, /^stays a loop/);
    const colours = ["removed", "solved", "stays"].map(
        (fate) => getComputedStyle(one(`#source .${fate}`)).color);
    expect(new Set(colours).size, 3);
    const paper = () => getComputedStyle(document.body).backgroundColor;
    const before = paper();
    one("#theme").click();
    expect(paper() !== before, true);
  },

  passes() {
    const button = withText("#passes button", "multiply-loops");
    one("#source .solved").click();
    expect(button.className, "marked");
    button.click();
    expect(textOf("#ir .deleted"), /while \[\d\] \{/);
    expect(textOf("#ir .added.marked"), /\+= 3 \* \[\d\]/);
    expect(withText("#passes button", "ladders").hidden, true);
    one("#show-idle").click();
    withText("#passes button", "ladders").click();
    expect(textOf("#ir .row"), "No change.");
  },

  heat() {
    expect(textOf("#source .hot"), "[>.<-]");
    press("h");
    expect(textOf("#remark .hot"), /^9\d\.\d% of the trial run$/);
  },

  text() {
    expect(textOf("h1"), "<img src=x>&amp;.bf");
    expect(textOf("#source .row"), "\x3c/script><img src=x>\x3c!--{{script}}\né😀␁,[.,]");
    expect(all("img").length, 0);
    press("n");
    expect(textOf("#source .marked"), "[.,]");
  },

  narrow() {
    expect(innerWidth <= 500, true);
    expect(document.documentElement.scrollWidth <= innerWidth, true);
    for (const id of paneIds) expect(one(id).offsetWidth > 0.9 * innerWidth, true);
    one("#passes button").click();
    ["Escape", "n", "n"].forEach(press);
    paneIds.forEach(expectMarkInView);
  },

  large() {
    expect(all(".row").length < 1000, true);
    press("p");
    expect(textOf("#remark span"), /^1:\d{7}$/);
    paneIds.forEach(expectMarkInView);
    expect(textOf("#llvm .marked"), /mul i8 .*, 7/);
    expect(textOf("#ir .note"), "Left out: the end of 1 long line.");
    one("#source .scroller").scrollTop = 0;
    one("#source .scroller").dispatchEvent(new Event("scroll"));
    expect(one("#source .row").textContent, /^\.{24}/);
  },

  irSource() {
    ["n", "n"].forEach(press);
    expect(textOf("#ir .marked"), "  while [1] {\n    read [1]\n  }");
    press("u");
    expect(textOf("#source .marked"), /^while \[0\] \{/);
    paneIds.forEach(expectMarkInView);
  },
};

// Replaces the page by the verdict, which is all that the test then reads.
function run(names) {
  let verdict = "passed";
  try {
    for (const name of names) checks[name]();
  } catch (error) {
    verdict = error.stack;
  }
  document.documentElement.textContent = verdict;
}
