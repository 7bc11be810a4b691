// The views that replay the subset construction and minimization.

/* exported subsetsView, minimizeView, tellApart */

const GROUP_COLOURS = ["#e69f00", "#56b4e9", "#009e73", "#f0e442", "#cc79a7", "#d55e00", "#0072b2", "#999999"];

/** @param {string} id */
function hidePicture(id) {
  pictures.get(id)?.figure.toggleAttribute("hidden", true);
}

/** @param {NonNullable<Data["subsets"]>} subsets @param {Picture} dfa @returns {View} */
function subsetsView({ columns, steps }, dfa) {
  const { states } = dfa.stage;
  return {
    count: steps.length,
    show(step) {
      const done = steps.slice(0, step + 1);
      const { row, from, symbol, to } = steps[step];
      const edgesDone = new Set(done.map((it) => `${it.from}->${it.to}`));
      // A state is there once a step has led to it or from it, or if something starts in it.
      const statesDone = new Set(done.flatMap((it) => [String(it.from), String(it.to)]));
      for (const [key, part] of dfa.parts) {
        const [tail, head] = key.split("->");
        if (tail.startsWith("start") && head) {
          statesDone.add(head);
        } else if (head) {
          part.classList.toggle("unbuilt", !edgesDone.has(key));
        }
      }
      for (const state of states.keys()) {
        dfa.node(state).classList.toggle("unbuilt", !statesDone.has(String(state)));
      }
      hidePicture("minimal");
      dfa.show("active", { states: [to], edges: from === null ? [] : [[from, to, symbol]] });
      const [nfa] = data.stages;
      pictures.get("nfa")?.show("active", from === null ? walk(nfa, nfa.starts, [])[0] : follow(nfa, states[from].members, symbol));
      showTable(byId("steps"), columns, done.map((it) => it.row));
      const [name, on, moved, closure, target] = row;
      const cause = from === null ? `The start is ${moved}` : `From ${name}, ${on} leads to ${moved}`;
      return { status: `Step ${step + 1} of ${steps.length}`, note: `${cause}, whose ε-closure is ${closure}: state ${target}.` };
    },
  };
}

/** @param {NonNullable<Data["rounds"]>} rounds @param {Picture} dfa @returns {View} */
function minimizeView({ columns, steps }, dfa) {
  return {
    count: steps.length,
    show(step) {
      const { row, groups } = steps[step];
      const isLast = step === steps.length - 1;
      /** @param {Picture} picture @param {number} state @param {number} group */
      const paint = (picture, state, group) => picture.badge(state, String(group + 1), `${GROUP_COLOURS[group % GROUP_COLOURS.length]}80`);
      for (const state of dfa.stage.states.keys()) {
        paint(dfa, state, groups.findIndex((group) => group.includes(state)));
      }
      const before = new Set(steps[step - 1]?.groups.map(String));
      const split = groups.filter((group) => !before.has(String(group))).sort((a, b) => a.length - b.length);
      dfa.frame.subjects = split.flat().flatMap((state) => dfa.node(state) ?? []);
      hidePicture("nfa");
      const minimal = pictures.get("minimal");
      if (minimal && isLast) {
        for (const [state, { members }] of minimal.stage.states.entries()) {
          paint(minimal, state, groups.findIndex((group) => group.includes(members[0])));
        }
      } else {
        hidePicture("minimal");
      }
      showTable(byId("steps"), columns, steps.slice(0, step + 1).map((it) => it.row));
      const why = step === 0 ? `The groups at first: ${row[2]}.` : `${row[2]}.`;
      const end = isLast ? " No group splits further, so each that is reached and not dead becomes a state." : "";
      return { status: `Round ${step} of ${steps.length - 1}`, note: why + end };
    },
  };
}

/** @param {NonNullable<Data["rounds"]>} rounds @param {Stage} dfa @param {number[]} picked */
function tellApart({ apart }, dfa, picked) {
  const [later, earlier] = [...picked].sort((a, b) => b - a);
  if (picked.length < 2) {
    return picked.length === 0 ? "Pick two states to see the word that tells them apart." : `Pick a state to compare with ${dfa.states[later].name}.`;
  }
  const [p, q] = [later, earlier].map((state) => dfa.states[state].name);
  const witness = apart[later][earlier];
  if (witness === null) {
    return `No word tells ${q} and ${p} apart: they are equivalent.`;
  }
  const [yes, no] = witness.accepts[0] ? [p, q] : [q, p];
  const how = witness.accepts.every(Boolean) ? "they accept it by different rules" : `${yes} accepts it and ${no} does not`;
  return `${witness.word === '""' ? "The empty word" : witness.word} tells ${q} and ${p} apart: ${how}.`;
}
