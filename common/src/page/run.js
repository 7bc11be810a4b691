// Following the transitions of an automaton. Nothing here touches the page.

/* exported data, byteText, charactersOf, symbolsOf, covers, walk, follow, ruleOf, accepts, scan */

/**
 * @typedef {object} State
 * @property {string} name
 * @property {number | null} rule  What it accepts; outside scanners that is 0.
 * @property {boolean} isLive
 * @property {[label: number, to: number][]} edges  Label 0 is the empty move.
 * @property {number[]} members  Its states in the stage before.
 * @property {string[]} memberNames
 * @property {{state: number, except: Ranges} | null} default  In the compact picture.
 *
 * @typedef {{token: string | null, pop: number, push: (number | null)[], begin: number | null, context: [number, number] | null, unfollowed: string | null}} Rule
 * @typedef {{name: string, start: number, lineStart: number, endRule: number | null, afterEnd: number | null}} Condition
 * @typedef {{rules: Rule[], conditions: Condition[]}} Scanner
 * @typedef {[low: number, high: number][]} Ranges
 * @typedef {{ranges: Ranges, caption: string}} Label
 * @typedef {{id: string, starts: number[], states: State[], labels: Label[], scanner: Scanner | null}} Stage
 *
 * @typedef {{text: string, code: number}} Letter  The code is -1 if no transition can read it.
 * @typedef {[from: number, to: number, code?: number]} Move  An empty move has no code.
 * @typedef {{states: number[], edges: Move[]}} Moment  With the edges that led there.
 * @typedef {{caption: string, bytes: number[]}} Sample
 *
 * @typedef {object} Data
 * @property {"char" | "byte" | "symbol"} unit
 * @property {string[]} words
 * @property {Stage[]} stages
 * @property {{columns: string[], steps: {row: string[], from: number | null, symbol: number, to: number}[]} | null} subsets
 * @property {{columns: string[], steps: {row: string[], groups: number[][]}[], apart: ({word: string, accepts: boolean[]} | null)[][]} | null} rounds
 * @property {{accepted: Sample[], rejected: Sample[]}} samples
 */

/** @type {Data} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** @param {number} byte */
function byteText(byte) {
  return `\\x${byte.toString(16).toUpperCase().padStart(2, "0")}`;
}

/** @param {Uint8Array} bytes @returns {Letter[]} */
function charactersOf(bytes) {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const letters = [];
  for (let at = 0; at < bytes.length; ) {
    const length = Math.max(1, Math.clz32(~bytes[at] << 24));
    try {
      const text = decoder.decode(bytes.subarray(at, at + length));
      letters.push({ text, code: text.codePointAt(0) ?? -1 });
      at += length;
    } catch {
      letters.push({ text: byteText(bytes[at++]), code: -1 });
    }
  }
  return letters;
}

/** The steps of a word, as fasim takes them. @param {Uint8Array} bytes @returns {Letter[]} */
function symbolsOf(bytes) {
  if (data.unit === "byte") {
    return Array.from(bytes, (code) => ({ text: code < 128 ? String.fromCharCode(code) : byteText(code), code }));
  }
  const letters = charactersOf(bytes);
  if (data.unit === "char") {
    // An invalid byte is U+FFFD, except to a scanner, which reports it.
    return letters.map(({ text, code }) => ({ text, code: code < 0 && !data.stages[0].scanner ? 0xfffd : code }));
  }
  const texts = letters.map((it) => it.text).join("").split(/[ \t]+/).filter(Boolean);
  return texts.map((text) => ({ text, code: wordNamed(text) }));
}

/** The code of a word, or -1. An underscore can stand for a blank. @param {string} text */
function wordNamed(text) {
  const exact = data.words.indexOf(text);
  return exact >= 0 ? exact : data.words.findIndex((it) => it.replace(/[ \t]/g, "_") === text);
}

/** @param {Ranges} ranges @param {number} code */
function covers(ranges, code) {
  return ranges.some(([low, high]) => low <= code && code <= high);
}

/** Adds the empty moves to `moment`. @param {Stage} stage @param {Moment} moment */
function closeUp(stage, { states, edges }) {
  const reached = new Set(states);
  for (const from of reached) {
    for (const [label, to] of stage.states[from].edges) {
      if (label === 0) {
        edges.push([from, to]);
        reached.add(to);
      }
    }
  }
  return { states: [...reached], edges };
}

/** @param {Stage} stage @param {number[]} states @param {number} code @returns {Moment} */
function follow(stage, states, code) {
  /** @type {Move[]} */
  const edges = [];
  for (const from of states) {
    for (const [label, to] of stage.states[from].edges) {
      if (covers(stage.labels[label].ranges, code)) {
        edges.push([from, to, code]);
      }
    }
  }
  return closeUp(stage, { states: edges.map((edge) => edge[1]), edges });
}

/**
 * The moments before the first letter and after each, for as long as a state is left.
 * @param {Stage} stage @param {number[]} starts @param {Letter[]} letters
 */
function walk(stage, starts, letters, from = 0, to = letters.length) {
  const moments = [closeUp(stage, { states: starts, edges: [] })];
  for (let at = from; at < to; at++) {
    const next = follow(stage, moments[at - from].states, letters[at].code);
    if (next.states.length === 0) {
      break;
    }
    moments.push(next);
  }
  return moments;
}

/** The earliest rule that a state accepts. @param {Stage} stage @param {Moment | undefined} moment */
function ruleOf(stage, moment) {
  const rules = (moment?.states ?? []).flatMap((state) => stage.states[state].rule ?? []);
  return rules.length === 0 ? null : rules.reduce((a, b) => Math.min(a, b));
}

/** @param {Letter[]} letters */
function accepts(letters) {
  const [stage] = data.stages;
  return ruleOf(stage, walk(stage, stage.starts, letters)[letters.length]) !== null;
}

/**
 * One search for the longest match. It read up to `reached`, took the letters up to `end`, and led to
 * the condition `next`. That is null if its rule found the stack empty, which counts as no match.
 * @typedef {{start: number, reached: number, end: number, condition: number, next: number | null, entry: "start" | "lineStart", rule: Rule | null}} Match
 */

/**
 * Where a rule `r/s` cuts its match: after the longest head that leaves a tail.
 * @param {Stage} stage @param {[number, number]} context @param {Letter[]} letters
 * @param {Match} match @param {boolean} mayBeEmpty
 */
function cut(stage, [head, tail], letters, { start, end }, mayBeEmpty) {
  const heads = walk(stage, [head], letters, start, end);
  for (let at = start + heads.length - 1; at > start; at--) {
    const isHead = ruleOf(stage, heads[at - start]) !== null;
    if (isHead && ruleOf(stage, walk(stage, [tail], letters, at, end)[end - at]) !== null) {
      return at;
    }
  }
  return mayBeEmpty && ruleOf(stage, heads[0]) !== null ? start : end;
}

/** The condition after `rule`, or null if the stack is too short. @param {Rule} rule @param {number} condition @param {number[]} stack */
function conditionAfter({ pop, push, begin }, condition, stack) {
  if (stack.length < pop) {
    return null;
  }
  const current = stack.splice(stack.length - pop)[0] ?? condition;
  stack.push(...push.map((pushed) => pushed ?? current));
  return begin ?? current;
}

/** @param {Stage} stage @param {Scanner} scanner @param {Letter[]} letters @returns {Match[]} */
function scan(stage, { rules, conditions }, letters) {
  /** @type {Match[]} */
  const matches = [];
  /** @type {number[]} */
  const stack = [];
  let [start, condition, stays] = [0, 0, 0];
  while (start < letters.length) {
    const entry = start === 0 || letters[start - 1].code === 10 ? "lineStart" : "start";
    const moments = walk(stage, [conditions[condition][entry]], letters, start);
    /** @type {Match} */
    const match = { start, reached: start + moments.length - 1, end: start + 1, condition, next: condition, entry, rule: null };
    for (let length = 1; length < moments.length; length++) {
      const rule = ruleOf(stage, moments[length]);
      if (rule !== null) {
        [match.rule, match.end] = [rules[rule], start + length];
      }
    }
    if (match.rule?.unfollowed) {
      return [...matches, match];
    }
    if (match.rule?.context) {
      // More empty tokens in a row than there are conditions would go round for ever.
      const { pop, push, begin, context } = match.rule;
      const mayBeEmpty = (begin !== null || pop + push.length > 0) && stays < conditions.length;
      match.end = cut(stage, context, letters, match, mayBeEmpty);
    }
    if (match.rule) {
      match.next = conditionAfter(match.rule, condition, stack);
      match.rule = match.next === null ? null : match.rule;
    }
    matches.push(match);
    stays = match.end === start ? stays + 1 : 0;
    [start, condition] = [match.end, match.next ?? condition];
  }
  /** @type {number | null} */
  let last = condition;
  while (last !== null) {
    /** @type {Condition} */
    const current = conditions[last];
    if (current.endRule === null) {
      break;
    }
    const rule = rules[current.endRule];
    /** @type {number | null} */
    const next = rule.pop > 0 ? conditionAfter(rule, last, stack) : current.afterEnd;
    matches.push({ start, reached: start, end: start, condition: last, next: next ?? last, entry: "start", rule });
    last = rule.unfollowed ? null : next;
  }
  return matches;
}
