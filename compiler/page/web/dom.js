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
