#!/usr/bin/env node
// Lists the literal patterns of JavaScript files for `recost --jsonl -`. It needs `npm install acorn`.

const fs = require("node:fs");
const acorn = require("acorn");

/**
 * @param {any} node
 * @param {string} file
 */
function visit(node, file) {
  if (typeof node !== "object" || node === null) return;
  const [text, letters] = node.callee?.name === "RegExp" ? node.arguments : [];
  const { pattern, flags } = node.regex ?? { pattern: text?.value, flags: letters?.value ?? "" };
  if (typeof pattern === "string") {
    const where = `${file}:${node.loc.start.line}:${node.loc.start.column + 1}`;
    const mode = flags.includes("y") ? "at-start" : "search";
    console.log(JSON.stringify({ pattern, flags, syntax: "javascript", mode, where }));
  }
  for (const child of Object.values(node)) visit(child, file);
}

for (const file of process.argv.slice(2)) {
  const source = fs.readFileSync(file, "utf8");
  /** @param {"module" | "script"} sourceType */
  const parse = (sourceType) =>
    acorn.parse(source, { ecmaVersion: "latest", locations: true, allowReturnOutsideFunction: true, sourceType });
  let program;
  try {
    program = parse("module");
  } catch {
    program = parse("script");
  }
  visit(program, file);
}
