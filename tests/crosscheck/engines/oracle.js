// What JavaScript's RegExp answers. mod.rs describes the protocol.

const fs = require("node:fs");
const vm = require("node:vm");

/** @param {string} line */
function answer(line) {
  const [letters, text, ...words] = line.split(" ").map((hex) => Buffer.from(hex, "hex").toString());
  const flags = letters.replace("g", "");
  let search;
  try {
    search = new RegExp(text, flags);
  } catch {
    return "refused";
  }
  if (process.argv[2] === "spans") {
    return JSON.stringify(words.map((word) => new RegExp(text, flags + "d").exec(word)?.indices ?? []));
  }
  const whole = new RegExp(`(?:${text})(?![^])`, flags.replace("y", "") + "y");
  let verdicts = "";
  const run = () => {
    for (const word of words) {
      whole.lastIndex = search.lastIndex = 0;
      verdicts += Number(whole.test(word)) + 2 * Number(search.test(word));
    }
  };
  try {
    vm.runInNewContext("run()", { run }, { timeout: 1000 });
  } catch {
    return verdicts.padEnd(words.length, "?");
  }
  return verdicts;
}

for (const line of fs.readFileSync(0, "utf8").split("\n").slice(0, -1)) {
  console.log(answer(line));
}
