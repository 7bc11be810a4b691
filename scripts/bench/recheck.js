// What recheck says of each line {"pattern", "flags"} on standard input, and how long it takes.

const fs = require("node:fs");
const { check } = require("recheck");

async function main() {
  for (const line of fs.readFileSync(0, "utf8").split("\n").slice(0, -1)) {
    const { pattern, flags } = JSON.parse(line);
    const start = performance.now();
    const result = await check(pattern, flags);
    const seconds = (performance.now() - start) / 1000;
    const witness = result.status === "vulnerable" ? result.attack : null;
    const error = result.status === "unknown" ? result.error.kind : null;
    console.log(JSON.stringify({ seconds, error, witness: witness && { pumps: witness.pumps, suffix: witness.suffix } }));
  }
}

main();
