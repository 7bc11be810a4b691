// The view that runs a word.

/* exported startView, wordView, verdict */

/**
 * What the buttons step through. `aside` is a remark within the status.
 * @typedef {{status: string, aside?: string, note: string, mood?: string}} Outcome
 * @typedef {{count: number, show: (step: number) => Outcome}} View
 */

/** Before any word is given. @returns {View} */
function startView() {
  return {
    count: 1,
    show() {
      for (const picture of pictures.values()) {
        picture.show("active", walk(picture.stage, picture.stage.starts, [])[0]);
      }
      byId("tape").replaceChildren();
      return { status: "", note: `Type ${data.stages[0].scanner ? "some text" : "a word"}, or pick an example.` };
    },
  };
}

/** @param {Letter[]} letters */
function verdict(letters) {
  return accepts(letters) ? "accepted" : "rejected";
}

/** @param {Letter[]} letters @returns {View} */
function wordView(letters) {
  const runs = new Map(data.stages.map((stage) => [stage, walk(stage, stage.starts, letters)]));
  const [[first, moments]] = runs;
  // The length of the longest prefix that an accepted word begins with.
  const viable = Math.max(0, moments.findLastIndex((it) => it.states.some((state) => first.states[state].isLive)));
  const isAccepted = accepts(letters);
  return {
    count: letters.length + 1,
    show(step) {
      const hasFailed = !isAccepted && (step > viable || step === letters.length);
      for (const picture of pictures.values()) {
        const own = runs.get(picture.stage) ?? [];
        const { states } = own[Math.min(step, own.length - 1)];
        picture.show("active", own[step] ?? {});
        if (hasFailed) {
          picture.show("failed", { states });
          // The state that came first was entered by a symbol, and not by an empty move.
          picture.badge(states[0], "✗");
          picture.frame.subjects.unshift(picture.node(states[0]));
        }
      }
      showTape(letters, step, hasFailed ? viable : step, (at) => (hasFailed && at === viable ? "fault" : at < step && at < viable ? "read" : ""));
      let note = step === 0 ? "At the start." : `Read ${quoted([letters[step - 1]])}.`;
      if (hasFailed) {
        const place = viable < letters.length ? `It fails at symbol ${viable + 1}, ${quoted([letters[viable]])}.` : "It ends too early.";
        note = `${place} ${expected(first, moments[viable])}`;
      } else if (step === letters.length) {
        note = "It ends in an accepting state.";
      }
      if (step < letters.length) {
        return { note, status: `${step} of ${letters.length} read` };
      }
      return { note, status: `${isAccepted ? "✓" : "✗"} ${verdict(letters)}`, mood: isAccepted ? "good" : "bad" };
    },
  };
}
