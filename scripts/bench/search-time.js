// The seconds that a search takes, for each line {"pattern", "flags", "text"} on standard input.
// One that takes as many as the argument is stopped.

const readline = require("node:readline");
const vm = require("node:vm");

const timeout = 1000 * Number(process.argv[2]);
const context = vm.createContext({});

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const { pattern, flags, text } = JSON.parse(line);
  Object.assign(context, { pattern: new RegExp(pattern, flags), text });
  const start = performance.now();
  try {
    vm.runInContext("pattern.exec(text)", context, { timeout });
  } catch {
    // It was stopped, or ran out of stack.
  }
  console.log((performance.now() - start) / 1000);
});
