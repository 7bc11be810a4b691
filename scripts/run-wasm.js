// Runs a test binary for wasm32-unknown-unknown. A test that fails is a trap, whose stack has its name.
"use strict";

const fs = require("node:fs");

let cases = 0;
const host = {
  count_case: () => {
    cases += 1;
  },
  /** @param {number} start @param {number} length */
  print: (start, length) => {
    const memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
    console.error(Buffer.from(memory.buffer, start, length).toString());
  },
};
const instance = new WebAssembly.Instance(new WebAssembly.Module(fs.readFileSync(process.argv[2])), { host });

Error.stackTraceLimit = 40;
const main = /** @type {(count: number, words: number) => number} */ (instance.exports.main);
if (main(0, 0) !== 0 || cases === 0) {
  throw new Error(`the tests have failed, after ${cases} cases`);
}
console.log(`run-wasm: ${cases} seeded cases pass`);
