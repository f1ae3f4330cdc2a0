// Small helpers that the other scripts share. document.cpp joins them all into one module.

const byId = (id) => document.getElementById(id);

// Text from the compile enters the page only as text, and is never read as markup.
function element(tag, className, text = "") {
  const made = document.createElement(tag);
  made.className = className;
  made.textContent = text;
  return made;
}

const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

function indicesWhere(items, test) {
  const indices = [];
  items.forEach((item, index) => test(item) && indices.push(index));
  return indices;
}

const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
