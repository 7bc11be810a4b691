// The controls: choosing a view and a word, stepping, and pointing at states.

const PLAY_MILLISECONDS = 900;

const wordField = /** @type {HTMLInputElement} */ (byId("word"));
const listField = /** @type {HTMLTextAreaElement} */ (byId("list"));
const dfaPicture = pictures.get("dfa");

/** The word is kept as bytes, since the field cannot hold all of them. @type {Uint8Array} */
let word = new Uint8Array();
let view = runView(word);
let step = 0;
let timer = 0;
/** @type {number[]} */
let picked = [];

/** @param {number} wanted */
function goTo(wanted) {
  step = Math.max(0, Math.min(view.count - 1, wanted));
  for (const picture of pictures.values()) {
    picture.clear();
  }
  const { status, note, mood = "" } = view.show(step);
  Object.assign(byId("status"), { textContent: status, className: mood });
  byId("note").textContent = note;
  // A button that is really disabled would lose the focus.
  byId("first").ariaDisabled = byId("back").ariaDisabled = String(step === 0);
  byId("next").ariaDisabled = byId("last").ariaDisabled = String(step === view.count - 1);
  if (step === view.count - 1) {
    pause();
  }
}

function pause() {
  clearInterval(timer);
  timer = 0;
  byId("play").textContent = "Play";
}

function playOrPause() {
  if (timer) {
    return pause();
  }
  timer = window.setInterval(() => goTo(step + 1), PLAY_MILLISECONDS);
  byId("play").textContent = "Pause";
  goTo(step === view.count - 1 ? 0 : step);
}

/** @param {number[]} states */
function pick(states) {
  picked = states;
  dfaPicture?.mark("picked", { states });
  const isAsked = document.body.dataset.view === "minimize";
  byId("apart").textContent = isAsked && data.rounds && dfaPicture ? tellApart(data.rounds, dfaPicture.stage, states) : "";
}

/** A run opens at its end, and a construction at its start. @param {string} name */
function openView(name) {
  pause();
  document.body.dataset.view = name;
  for (const button of document.querySelectorAll("nav button")) {
    button.ariaPressed = String(button.id === `view-${name}`);
  }
  if (name === "subsets" && data.subsets && dfaPicture) {
    view = subsetsView(data.subsets, dfaPicture);
  } else if (name === "minimize" && data.rounds && dfaPicture) {
    view = minimizeView(data.rounds, dfaPicture);
  } else {
    view = runView(word);
  }
  pick([]);
  goTo(name === "run" ? Infinity : 0);
}

/** @param {Uint8Array} bytes */
function runWord(bytes) {
  word = bytes;
  openView("run");
}

/** @param {Uint8Array} bytes */
function chooseWord(bytes) {
  wordField.value = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  runWord(bytes);
}

function addressedWord() {
  const text = /[#&]word=([^&]*)/.exec(location.hash)?.[1];
  const pieces = text?.match(/%[0-9a-f]{2}|[^]/giu) ?? [];
  const bytes = pieces.flatMap((it) => (it.length === 3 ? [parseInt(it.slice(1), 16)] : [...new TextEncoder().encode(it)]));
  return text === undefined ? undefined : Uint8Array.from(bytes);
}

function showList() {
  const lines = listField.value === "" ? [] : listField.value.replace(/\n$/, "").split("\n");
  const words = lines.map((line) => ({ caption: line || '""', bytes: [...new TextEncoder().encode(line)] }));
  const good = words.filter(({ bytes }) => accepts(symbolsOf(Uint8Array.from(bytes))));
  byId("tally").textContent = words.length === 0 ? "" : `It accepts ${good.length} of ${words.length}.`;
  showWords(byId("listed"), words, chooseWord);
}

/** Lights what `state` stands for in the stages before, or with null puts the lights out. @param {Picture} picture @param {number | null} state */
function pointAt(picture, state) {
  const { name = "", members = [], memberNames = [] } = state === null ? {} : picture.stage.states[state];
  picture.hint.textContent = members.length === 0 ? "" : `${name} = {${memberNames.join(",")}}`;
  const subsetOf = (/** @type {number} */ member) => dfaPicture?.stage.states[member].members ?? [];
  const isMinimal = picture.stage.id === "minimal";
  dfaPicture?.mark("lit", { states: isMinimal ? members : [] });
  pictures.get("nfa")?.mark("lit", { states: isMinimal ? members.flatMap(subsetOf) : members });
}

/** @param {Picture} picture @param {number} state */
function listenToState(picture, state) {
  const node = picture.node(state);
  const choose = () => {
    const own = picture === dfaPicture ? state : picture.stage.states[state].members[0];
    if (document.body.dataset.view === "minimize" && own !== undefined) {
      pick(picked.length === 1 && picked[0] !== own ? [picked[0], own] : [own]);
    }
  };
  node.addEventListener("mouseenter", () => pointAt(picture, state));
  node.addEventListener("focusin", () => pointAt(picture, state));
  node.addEventListener("mouseleave", () => pointAt(picture, null));
  node.addEventListener("focusout", () => pointAt(picture, null));
  node.addEventListener("click", choose);
  node.addEventListener("keydown", (event) => {
    if (event.key === "Enter" || event.key === " ") {
      event.preventDefault();
      choose();
    }
  });
}

/** In a field, the keys that move its caret are left to it. @param {KeyboardEvent} event */
function stepByKey(event) {
  const vertical = { ArrowUp: step - 1, ArrowDown: step + 1 };
  const all = { ...vertical, ArrowLeft: step - 1, ArrowRight: step + 1, Home: 0, End: Infinity };
  /** @type {Record<string, number | undefined>} */
  const keys = event.target instanceof HTMLTextAreaElement ? {} : event.target === wordField ? vertical : all;
  const wanted = keys[event.key];
  if (wanted !== undefined && !event.shiftKey && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    pause();
    goTo(wanted);
  } else if (event.target === wordField && (event.key === "Escape" || (event.key === "Enter" && wordField.type === "text"))) {
    event.preventDefault();
    byId("back").focus();
  }
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

const targets = { first: () => 0, back: () => step - 1, next: () => step + 1, last: () => Infinity };
for (const [id, target] of Object.entries(targets)) {
  byId(id).addEventListener("click", () => {
    pause();
    goTo(target());
  });
}
for (const name of ["run", "subsets", "minimize"]) {
  byId(`view-${name}`).addEventListener("click", () => openView(name));
}
for (const picture of pictures.values()) {
  for (const state of picture.stage.states.keys()) {
    listenToState(picture, state);
  }
}
byId("play").addEventListener("click", playOrPause);
byId("theme").addEventListener("click", switchTheme);
wordField.addEventListener("input", () => runWord(new TextEncoder().encode(wordField.value)));
listField.addEventListener("input", showList);
document.addEventListener("keydown", stepByKey);
window.addEventListener("hashchange", () => chooseWord(addressedWord() ?? word));

byId("view-subsets").hidden = data.subsets === null;
byId("view-minimize").hidden = data.rounds === null;
byId("scanned").hidden = data.stages[0].scanner === null;
showWords(byId("good"), data.samples.accepted, chooseWord);
showWords(byId("bad"), data.samples.rejected, chooseWord);
chooseWord(addressedWord() ?? word);
