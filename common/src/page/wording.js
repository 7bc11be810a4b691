// Symbols and sets of symbols, in words.

/* exported visible, quoted, counted, expected */

const SIGNS = new Map([[" ", "␣"], ["\n", "\\n"], ["\t", "\\t"], ["\r", "\\r"]]);
const LONGEST_QUOTE = 40;
const MOST_EXPECTED = 20;
/** A class of more ranges goes by its caption. */
const MOST_RANGES = 12;
/** All the symbols of each unit. @type {Record<Data["unit"], Ranges>} */
const ALL = { char: [[0, 0xd7ff], [0xe000, 0x10ffff]], byte: [[0, 0xff]], symbol: [[0, data.words.length - 1]] };

/** Bytes show as the characters that they encode. @param {Letter[]} letters */
function visible(letters) {
  const whole = data.unit === "byte" ? charactersOf(Uint8Array.from(letters, (it) => it.code)) : letters;
  /** @param {Letter} letter */
  const show = ({ text }) => SIGNS.get(text) ?? (/^\p{C}$/u.test(text) ? `U+${text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}` : text);
  return whole.map(show).join(data.unit === "symbol" ? " " : "");
}

/** @param {Letter[]} letters */
function quoted(letters) {
  return `“${visible(letters.slice(0, LONGEST_QUOTE))}${letters.length > LONGEST_QUOTE ? "…" : ""}”`;
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {Ranges} ranges */
function merged(ranges) {
  /** @type {Ranges} */
  const result = [];
  for (const [low, high] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && low <= last[1] + 1) {
      last[1] = Math.max(last[1], high);
    } else {
      result.push([low, high]);
    }
  }
  return result;
}

/** Both are sorted. @param {Ranges} ranges @param {Ranges} holes */
function minus(ranges, holes) {
  /** @type {Ranges} */
  const result = [];
  for (let [low, high] of ranges) {
    for (const [first, last] of holes.filter((it) => it[0] <= high && it[1] >= low)) {
      result.push([low, first - 1]);
      low = last + 1;
    }
    result.push([low, high]);
  }
  return result.filter(([low, high]) => low <= high);
}

/** A symbol as it is typed. @param {number} code */
function typed(code) {
  return quoted([{ text: data.unit === "symbol" ? data.words[code].replace(/[ \t]/g, "_") : String.fromCodePoint(code), code }]);
}

/** @param {Ranges} ranges */
function items(ranges) {
  return ranges.flatMap(([low, high]) => {
    const isRange = data.unit !== "symbol" && high - low > 1;
    return isRange ? `${typed(low)}–${typed(high)}` : Array.from({ length: high - low + 1 }, (_, at) => typed(low + at));
  });
}

/** Names each symbol of `labels` once. @param {Label[]} labels */
function alternatives(labels) {
  let rest = merged(labels.flatMap((label) => label.ranges));
  const others = minus(ALL[data.unit], rest);
  if (data.unit === "symbol") {
    return items(rest);
  }
  if (others.length < rest.length && others.length <= MOST_RANGES) {
    const any = data.unit === "byte" ? "any byte" : "any character";
    return [others.length === 0 ? any : `${any} but ${items(others).join(", ")}`];
  }
  const captions = [];
  for (const { ranges, caption } of labels.toSorted((a, b) => b.ranges.length - a.ranges.length)) {
    const left = minus(rest, ranges);
    if (rest.length > MOST_RANGES && ranges.length > MOST_RANGES && String(left) !== String(rest)) {
      captions.push(caption);
      rest = left;
    }
  }
  return [...captions, ...items(rest)];
}

/** What could have come at `moment`. @param {Stage} stage @param {Moment} moment */
function expected(stage, moment) {
  const edges = moment.states.flatMap((state) => stage.states[state].edges);
  const onward = edges.filter(([label, to]) => label !== 0 && stage.states[to].isLive);
  const all = alternatives([...new Set(onward.map(([label]) => stage.labels[label]))]);
  const listed = all.length > MOST_EXPECTED ? [...all.slice(0, MOST_EXPECTED), counted(all.length - MOST_EXPECTED, "other")] : all;
  if (ruleOf(stage, moment) !== null) {
    listed.push("the end");
  }
  const list = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(listed);
  return listed.length === 0 ? "No word is in this language." : `What could have come: ${list}.`;
}
