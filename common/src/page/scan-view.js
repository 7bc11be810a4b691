// The view that splits a text into tokens.

/* exported scannerView */

/** The bytes of one character that no rule matches become one match. @param {Letter[]} letters @param {Match[]} matches */
function withWholeCharacters(letters, matches) {
  /** @type {Match[]} */
  const joined = [];
  for (const match of matches) {
    const last = joined.at(-1);
    if (data.unit === "byte" && last?.rule === null && match.rule === null && letters[match.start].code >> 6 === 2) {
      last.end = match.end;
    } else {
      joined.push(match);
    }
  }
  return joined;
}

/** @param {Letter[]} letters @param {Scanner} scanner @param {Match} match */
function describeMatch(letters, scanner, { start, reached, end, rule, condition, next }) {
  const text = start === letters.length ? "the end" : quoted(letters.slice(start, end));
  if (rule?.unfollowed) {
    return `The scan stops at ${text}, since its action ${rule.unfollowed}. Only a scanner from lex2c can run that.`;
  }
  if (next === null) {
    return `The rule for ${text} pops the stack of start conditions, which is empty.`;
  }
  const what = rule === null ? `No rule matches ${text}.` : rule.token === null ? `Skips ${text}.` : `${rule.token}: ${text}.`;
  const backup = reached > end ? ` It backs up over ${quoted(letters.slice(end, reached))}.` : "";
  return what + backup + (next === condition ? "" : ` It goes on in ${scanner.conditions[next].name}.`);
}

/** How many tokens there are, or what no rule matches. @param {Letter[]} letters @param {Match[]} matches */
function summary(letters, matches) {
  const aside = `As one token: ${verdict(letters)}`;
  if (matches.at(-1)?.rule?.unfollowed) {
    return { status: "✗ An action needs lex2c", mood: "bad", aside };
  }
  const [error, ...others] = matches.filter((match) => match.rule === null);
  if (!error) {
    return { status: `✓ ${counted(matches.filter((match) => match.rule?.token).length, "token")}`, mood: "good", aside };
  }
  const before = letters.slice(0, error.start);
  const line = before.filter((it) => it.code === 10).length + 1;
  const inLine = before.slice(before.findLastIndex((it) => it.code === 10) + 1);
  const column = inLine.filter((it) => data.unit !== "byte" || it.code >> 6 !== 2).length + 1;
  const place = `${line > 1 ? `line ${line}, ` : ""}column ${column}${others.length > 0 ? `, and ${others.length} more` : ""}`;
  return { status: `✗ No rule matches ${quoted(letters.slice(error.start, error.end))} at ${place}`, mood: "bad", aside };
}

/** @param {Letter[]} letters @param {Match[]} matches */
function showTokens(letters, matches) {
  const listed = matches.slice(-MOST_LISTED);
  const rows = listed.map(({ start, reached, end, rule }) => {
    const token = rule === null ? "no match" : rule.unfollowed ? "needs lex2c" : (rule.token ?? "skipped");
    return [token, visible(letters.slice(start, end)), reached > end ? `backs up ${reached - end}` : ""];
  });
  showTable(byId("tokens"), [], rows);
  for (const [number, row] of byId("tokens").querySelectorAll("tr:has(td)").entries()) {
    row.classList.toggle("bad", listed[number].rule === null);
  }
  byId("earlier").textContent = listed.length < matches.length ? `The last ${listed.length} of ${matches.length} rows. Step back for earlier ones.` : "";
}

/** @param {Letter[]} letters @param {Scanner} scanner @returns {View} */
function scannerView(letters, scanner) {
  const matches = withWholeCharacters(letters, scan(data.stages[0], scanner, letters));
  // A match has a step at its start, one for each letter read, and one for its outcome.
  const firsts = [0];
  for (const [number, { start, reached }] of matches.entries()) {
    firsts.push(firsts[number] + reached - start + 2);
  }
  const count = firsts[matches.length];
  if (count === 0) {
    return { count: 1, show: () => ({ ...startView().show(0), ...summary(letters, matches) }) };
  }
  const cuts = new Set(matches.map((match) => match.end));
  const errors = matches.filter((match) => match.rule === null);
  const unmatched = new Set(errors.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, at) => start + at)));
  return {
    count,
    show(step) {
      const number = firsts.findLastIndex((first) => first <= step);
      const match = matches[number];
      const [isDone, isLast] = [step + 1 === firsts[number + 1], step + 1 === count];
      const head = isDone ? match.end : match.start + step - firsts[number];
      const hasFailed = isDone && !match.rule;
      for (const picture of pictures.values()) {
        const entry = picture.stage.scanner?.conditions[match.condition][match.entry] ?? 0;
        const moments = walk(picture.stage, [entry], letters, match.start, hasFailed ? match.start : head);
        picture.show(hasFailed ? "failed" : "active", moments[Math.min(head - match.start, moments.length - 1)]);
      }
      const settled = isDone ? head : match.start;
      showTape(letters, head, isLast ? (errors[0]?.start ?? head) : head, (at) => {
        const kind = at < settled && unmatched.has(at) ? "fault" : at < head ? "read" : isDone && at < match.reached ? "ahead" : "";
        return at <= settled && cuts.has(at) ? `${kind} cut` : kind;
      });
      showTokens(letters, matches.slice(0, isDone ? number + 1 : number));
      const note = isDone ? describeMatch(letters, scanner, match) : `Looking for the longest match from symbol ${match.start + 1}.`;
      return isLast ? { note, ...summary(letters, matches) } : { note, status: `Step ${step + 1} of ${count}` };
    },
  };
}
