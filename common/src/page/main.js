// The controls: choosing a view and a word, stepping, and pointing at states.

const PLAY_MILLISECONDS = 900;

const wordField = /** @type {HTMLInputElement} */ (byId("word"));
const listField = /** @type {HTMLTextAreaElement} */ (byId("list"));
const dfaPicture = pictures.get("dfa");

/** The word is kept as bytes, since the field cannot hold all of them. @type {Uint8Array | null} */
let word = null;
let view = startView();
let step = 0;
let timer = 0;
/** @type {number[]} */
let picked = [];
/** Where each view was left. A run opens at its end, and a construction at its start. @type {Record<string, number>} */
const stepsLeft = { run: Infinity, subsets: 0, minimize: 0 };
/** The picture of each view, for when there is room for only one. @type {Record<string, string>} */
const chosenStages = { run: data.stages[0].id, subsets: "dfa", minimize: "dfa" };

function viewName() {
  return document.body.dataset.view ?? "run";
}

/** Offers the pictures that this step shows, and brings their marks into view. */
function arrangePictures() {
  const shown = [...pictures.values()].filter((picture) => !picture.figure.hidden);
  const chosen = shown.find((picture) => picture.stage.id === chosenStages[viewName()]) ?? shown[0];
  for (const [id, picture] of pictures) {
    picture.figure.classList.toggle("chosen", picture === chosen);
    Object.assign(byId(`stage-${id}`), { hidden: picture.figure.hidden, ariaPressed: String(picture === chosen) });
  }
  for (const { frame } of shown) {
    frame.follow(frame.subjects);
  }
}

/** @param {Picture} picture */
function choosePicture(picture) {
  chosenStages[viewName()] = picture.stage.id;
  arrangePictures();
}

/** @param {number} wanted */
function goTo(wanted) {
  step = stepsLeft[viewName()] = Math.max(0, Math.min(view.count - 1, wanted));
  for (const picture of pictures.values()) {
    picture.clear();
  }
  byId("earlier").textContent = byId("tokens").textContent = "";
  const { status, aside, note, mood = "" } = view.show(step);
  Object.assign(byId("status"), { textContent: status, className: mood });
  byId("status").append(...(aside ? [" ", make("small", aside)] : []));
  byId("note").textContent = note;
  arrangePictures();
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
  const isAsked = viewName() === "minimize";
  byId("apart").textContent = isAsked && data.rounds && dfaPicture ? tellApart(data.rounds, dfaPicture.stage, states) : "";
}

/** @param {string} name */
function openView(name) {
  pause();
  document.body.dataset.view = name;
  for (const button of document.querySelectorAll("#views button")) {
    button.ariaPressed = String(button.id === `view-${name}`);
  }
  if (name === "subsets" && data.subsets && dfaPicture) {
    view = subsetsView(data.subsets, dfaPicture);
  } else if (name === "minimize" && data.rounds && dfaPicture) {
    view = minimizeView(data.rounds, dfaPicture);
  } else if (word) {
    const [{ scanner }] = data.stages;
    view = scanner ? scannerView(symbolsOf(word), scanner) : wordView(symbolsOf(word));
  } else {
    view = startView();
  }
  pick([]);
  goTo(stepsLeft[name]);
}

/** @param {Uint8Array | null} bytes */
function runWord(bytes) {
  word = bytes;
  stepsLeft.run = Infinity;
  if (bytes) {
    setAddress(bytes);
  }
  openView("run");
}

/** @param {Uint8Array | null} bytes */
function chooseWord(bytes) {
  wordField.value = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes ?? new Uint8Array());
  runWord(bytes);
}

function showList() {
  const lines = listField.value === "" ? [] : listField.value.replace(/\n$/, "").split("\n");
  const words = lines.map((line) => ({ caption: line || '""', bytes: [...new TextEncoder().encode(line)] }));
  const good = words.filter(({ bytes }) => accepts(symbolsOf(Uint8Array.from(bytes))));
  const notice = words.length > MOST_LISTED ? ` The first ${MOST_LISTED} are listed.` : "";
  byId("tally").textContent = words.length === 0 ? "" : `It accepts ${good.length} of ${words.length}.${notice}`;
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

/** @param {Picture} picture */
function listenToStates(picture) {
  /** @param {Event} event */
  const stateAt = ({ target }) => {
    const node = target instanceof Element ? target.closest("[data-state]") : null;
    return node && Number(node.getAttribute("data-key"));
  };
  /** @param {Event} event */
  const choose = (event) => {
    const state = stateAt(event);
    const own = state === null || picture === dfaPicture ? state : picture.stage.states[state].members[0];
    if (viewName() === "minimize" && typeof own === "number") {
      event.preventDefault();
      pick(picked.length === 1 && picked[0] !== own ? [picked[0], own] : [own]);
    }
  };
  const { box } = picture.frame;
  box.addEventListener("mouseover", (event) => pointAt(picture, stateAt(event)));
  box.addEventListener("focusin", (event) => pointAt(picture, stateAt(event)));
  box.addEventListener("mouseleave", () => pointAt(picture, null));
  box.addEventListener("focusout", () => pointAt(picture, null));
  box.addEventListener("click", choose);
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter" || event.key === " ") {
      choose(event);
    }
  });
}

/** @param {Picture} picture */
function addButtons(picture) {
  const stage = makeButton(picture.title, "", () => choosePicture(picture));
  byId("stages").append(Object.assign(stage, { id: `stage-${picture.stage.id}` }));
  const compact = makeButton("Compact", "", () => {
    picture.swap();
    compact.ariaPressed = String(picture.isCompact);
    pick(picked);
    goTo(step);
  });
  picture.hint.after(Object.assign(compact, { ariaPressed: "true", hidden: picture.other === null }));
  const fill = makeButton("⤢", "Fill the window, or show all pictures", () => {
    document.body.classList.toggle("filled");
    choosePicture(picture);
  });
  picture.toolbar.append(Object.assign(fill, { className: "fill" }));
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
  } else if (event.key === "Escape") {
    document.body.classList.remove("filled");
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
  listenToStates(picture);
  addButtons(picture);
}
byId("play").addEventListener("click", playOrPause);
byId("theme").addEventListener("click", switchTheme);
wordField.addEventListener("input", () => runWord(new TextEncoder().encode(wordField.value)));
listField.addEventListener("input", showList);
document.addEventListener("keydown", stepByKey);
window.addEventListener("hashchange", () => chooseWord(addressedWord()));
// After Back, a browser puts the old text into the list without an event.
window.addEventListener("pageshow", () => setTimeout(showList));

byId("view-subsets").hidden = data.subsets === null;
byId("view-minimize").hidden = data.rounds === null;
if (data.stages[0].scanner) {
  byId("scanned").hidden = false;
  byId("good-heading").textContent = "Texts that are one token";
  byId("bad-heading").textContent = "Texts that are not";
}
showWords(byId("good"), data.samples.accepted, chooseWord);
showWords(byId("bad"), data.samples.rejected, chooseWord);
chooseWord(addressedWord());
