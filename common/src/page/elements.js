// The tape, the tables and the buttons. Users' text stays text in all of them.

/* exported MOST_LISTED, byId, make, makeButton, showTape, showTable, showWords */

/** How many cells of the tape are shown on either side, and how many rows of a list. */
const TAPE_REACH = 150;
const MOST_LISTED = 500;

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} tag */
function make(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** @param {string} text @param {string} title @param {() => void} action */
function makeButton(text, title, action) {
  const button = Object.assign(make("button", text), title ? { title, ariaLabel: title } : {});
  button.addEventListener("click", action);
  return button;
}

/** The cell for one step. A character of several bytes shows in its first, and each has its code below. @param {Letter[]} letters @param {number} at */
function tapeCell(letters, at) {
  const { code } = letters[at];
  if (data.unit !== "byte" || code < 0x80) {
    return make("span", visible([letters[at]]));
  }
  const [character] = charactersOf(Uint8Array.from(letters.slice(at, at + 4), (it) => it.code));
  const cell = make("span", character.code < 0 ? "" : character.text);
  cell.append(make("small", code.toString(16).toUpperCase()));
  return cell;
}

/** The cell at `middle` is kept in view. @param {Letter[]} letters @param {number} head @param {number} middle @param {(at: number) => string} classOf */
function showTape(letters, head, middle, classOf) {
  const tape = byId("tape");
  const first = Math.max(0, middle - TAPE_REACH);
  tape.replaceChildren();
  for (let at = first; at <= Math.min(letters.length, middle + TAPE_REACH); at++) {
    const cell = at < letters.length ? tapeCell(letters, at) : make("span", "end", "end");
    cell.className += ` ${classOf(at)}`;
    cell.classList.toggle("head", at === head);
    tape.append(cell);
  }
  const cell = /** @type {HTMLElement} */ (tape.children[middle - first]);
  // The tape has its width only when the note beside it is written.
  queueMicrotask(() => tape.scrollTo(cell.offsetLeft + (cell.offsetWidth - tape.clientWidth) / 2, 0));
}

/** The last row is the current one. @param {HTMLElement} table @param {string[]} columns @param {string[][]} rows */
function showTable(table, columns, rows) {
  table.replaceChildren();
  for (const [number, cells] of [columns, ...rows].entries()) {
    const row = make("tr", "", number > 0 && number === rows.length ? "now" : "");
    for (const text of cells) {
      const cell = make(number === 0 ? "th" : "td");
      // A long set may break after its commas.
      cell.append(...text.split(/(?<=,)/).flatMap((piece) => [piece, make("wbr")]));
      row.append(cell);
    }
    table.append(row);
  }
  // As many rows as fit before the current one are in view with it.
  queueMicrotask(() => {
    table.closest("aside")?.scrollTo(0, 0);
    table.lastElementChild?.scrollIntoView({ block: "nearest" });
  });
}

/** A button for each word. @param {HTMLElement} box @param {Sample[]} words @param {(bytes: Uint8Array) => void} choose */
function showWords(box, words, choose) {
  box.replaceChildren();
  for (const word of words.slice(0, MOST_LISTED)) {
    const bytes = Uint8Array.from(word.bytes);
    const isAccepted = accepts(symbolsOf(bytes));
    const button = makeButton(`${isAccepted ? "✓" : "✗"} ${word.caption}`, "", () => choose(bytes));
    box.append(Object.assign(button, { className: isAccepted ? "good" : "bad" }));
  }
}
