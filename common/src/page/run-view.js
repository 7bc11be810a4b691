// The view that runs a word, or splits it into tokens.

/* exported runView, showWords */

/**
 * What the buttons step through.
 * @typedef {{count: number, show: (step: number) => {status: string, note: string, mood?: string}}} View
 */

/** So many cells of the tape are shown on either side of the head, and so many pasted words. */
const TAPE_REACH = 150;
const MOST_LISTED = 500;

/** @param {Letter[]} letters */
function visible(letters) {
  const signs = new Map([[" ", "␣"], ["\n", "\\n"], ["\t", "\\t"], ["\r", "\\r"]]);
  /** @param {Letter} letter */
  const show = ({ text, code }) => signs.get(text) ?? (/^\p{C}$/u.test(text) ? `U+${code.toString(16).toUpperCase()}` : text);
  return letters.map(show).join(data.unit === "symbol" ? " " : "");
}

/** @param {Letter[]} letters @param {number} head @param {(at: number) => string} classOf */
function showTape(letters, head, classOf) {
  const tape = byId("tape");
  tape.replaceChildren();
  for (let at = Math.max(0, head - TAPE_REACH); at <= Math.min(letters.length, head + TAPE_REACH); at++) {
    const isEnd = at === letters.length;
    const cell = make("span", isEnd ? "end" : visible([letters[at]]), `${classOf(at)}${isEnd ? " end" : ""}`);
    cell.classList.toggle("head", at === head);
    tape.append(cell);
  }
  const cell = /** @type {HTMLElement} */ (tape.querySelector(".head"));
  tape.scrollLeft = cell.offsetLeft - tape.clientWidth / 2;
}

/** What could have come at `moment`. @param {Stage} stage @param {Moment} moment */
function expected(stage, moment) {
  const edges = moment.states.flatMap((state) => stage.states[state].edges);
  const onward = edges.filter(([label, to]) => label !== 0 && stage.states[to].isLive);
  const captions = [...new Set(onward.map(([label]) => stage.labels[label].caption))].sort();
  if (ruleOf(stage, moment) !== null) {
    captions.push("the end");
  }
  return captions.length === 0 ? "No word is in this language." : `What could have come: ${captions.slice(0, 20).join(" or ")}.`;
}

/** @param {Letter[]} letters */
function verdict(letters) {
  return accepts(letters) ? { status: "✓ accepted", mood: "good" } : { status: "✗ rejected", mood: "bad" };
}

/** @param {Letter[]} letters @returns {View} */
function wordView(letters) {
  const runs = new Map(data.stages.map((stage) => [stage, walk(stage, stage.starts, letters)]));
  const [[first, moments]] = runs;
  // After so many letters the word can still be accepted.
  const hopeful = Math.max(0, moments.findLastIndex((it) => it.states.some((state) => first.states[state].isLive)));
  const isAccepted = accepts(letters);
  return {
    count: letters.length + 1,
    show(step) {
      const hasFailed = !isAccepted && (step > hopeful || step === letters.length);
      for (const picture of pictures.values()) {
        const own = runs.get(picture.stage) ?? [];
        const { states } = own[Math.min(step, own.length - 1)];
        picture.mark("active", own[step]);
        if (hasFailed) {
          picture.mark("failed", { states });
          // The state that came first was entered by a symbol, and not by an empty move.
          picture.badge(states[0], "✗");
        }
      }
      showTape(letters, step, (at) => (hasFailed && at === hopeful ? "fault" : at < step && at < hopeful ? "read" : ""));
      let note = step === 0 ? "At the start." : `Read ${visible([letters[step - 1]])}.`;
      if (hasFailed) {
        const place = hopeful < letters.length ? `It fails at symbol ${hopeful + 1}, ${visible([letters[hopeful]])}.` : "It ends too early.";
        note = `${place} ${expected(first, moments[hopeful])}`;
      } else if (step === letters.length) {
        note = "It ends in an accepting state.";
      }
      return step === letters.length ? { note, ...verdict(letters) } : { note, status: `${step} of ${letters.length} read` };
    },
  };
}

/** @param {Letter[]} letters @param {Scanner} scanner @param {Match} match */
function describeMatch(letters, scanner, { start, reached, end, rule, condition }) {
  const text = start === letters.length ? "the end" : `“${visible(letters.slice(start, end))}”`;
  const what = rule === null ? `No rule matches ${text}.` : rule.token === null ? `Skips ${text}.` : `${rule.token}: ${text}.`;
  const backup = reached > end ? ` It backs up over “${visible(letters.slice(end, reached))}”.` : "";
  const next = rule?.begin ?? condition;
  return what + backup + (next === condition ? "" : ` It goes on in ${scanner.conditions[next].name}.`);
}

/** @param {Letter[]} letters @param {Scanner} scanner @returns {View} */
function scannerView(letters, scanner) {
  const matches = scan(data.stages[0], scanner, letters);
  // A match has a step at its start, one for each letter read, and one for its outcome.
  const firsts = [0];
  for (const [number, { start, reached }] of matches.entries()) {
    firsts.push(firsts[number] + reached - start + 2);
  }
  const cuts = new Set(matches.map((match) => match.end));
  const count = firsts[matches.length];
  if (count === 0) {
    byId("tokens").replaceChildren();
    return wordView(letters);
  }
  return {
    count,
    show(step) {
      const number = firsts.findLastIndex((first) => first <= step);
      const match = matches[number];
      const isDone = step + 1 === firsts[number + 1];
      const head = isDone ? match.end : match.start + step - firsts[number];
      for (const picture of pictures.values()) {
        const entry = picture.stage.scanner?.conditions[match.condition][match.entry] ?? 0;
        const moments = walk(picture.stage, [entry], letters, match.start, isDone && !match.rule ? match.start : head);
        picture.mark(isDone && !match.rule ? "failed" : "active", moments[Math.min(head - match.start, moments.length - 1)]);
      }
      showTape(letters, head, (at) => {
        const kind = isDone && !match.rule && at === match.start ? "fault" : at < head ? "read" : isDone && at < match.reached ? "ahead" : "";
        return at <= (isDone ? head : match.start) && cuts.has(at) ? `${kind} cut` : kind;
      });
      const rows = matches.slice(0, isDone ? number + 1 : number).slice(-MOST_LISTED).map(({ start, reached, end, rule }) => {
        const token = rule === null ? "no match" : (rule.token ?? "skipped");
        return [token, visible(letters.slice(start, end)), reached > end ? `backs up ${reached - end}` : ""];
      });
      showTable(byId("tokens"), [], rows);
      const note = isDone ? describeMatch(letters, scanner, match) : `Looking for the longest match from symbol ${match.start + 1}.`;
      if (step + 1 < count) {
        return { note, status: `Step ${step + 1} of ${count}` };
      }
      const { status, mood } = verdict(letters);
      return { note, status: `Scanned. As one token: ${status}`, mood: matches.every((it) => it.rule) ? "" : mood };
    },
  };
}

/** @param {Uint8Array} bytes @returns {View} */
function runView(bytes) {
  const [{ scanner }] = data.stages;
  return scanner ? scannerView(symbolsOf(bytes), scanner) : wordView(symbolsOf(bytes));
}

/** A button for each word. @param {HTMLElement} box @param {Sample[]} words @param {(bytes: Uint8Array) => void} choose */
function showWords(box, words, choose) {
  box.replaceChildren();
  for (const word of words.slice(0, MOST_LISTED)) {
    const bytes = Uint8Array.from(word.bytes);
    const isAccepted = accepts(symbolsOf(bytes));
    const button = make("button", `${isAccepted ? "✓" : "✗"} ${word.caption}`, isAccepted ? "good" : "bad");
    button.addEventListener("click", () => choose(bytes));
    box.append(button);
  }
}
