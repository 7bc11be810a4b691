// For each line `FILE WORD`, with the word percent-encoded, prints the page's verdict as fasim does.
// With the argument `tokens` after the browser, it prints the names in the table of tokens.

const { readFileSync } = require("node:fs");
const { withBrowser } = require("./browser.js");

withBrowser(async (tab) => {
  for (const line of readFileSync(0, "utf8").trimEnd().split("\n")) {
    const [file, word = ""] = line.split(" ");
    await tab.open(file, `#word=${word}`);
    if (process.argv[3] === "tokens") {
      const names = await tab.texts("#tokens td:first-child");
      console.log(names.filter((name) => name !== "skipped" && name !== "no match").join(" "));
    } else {
      console.log(/accept|reject/.exec(await tab.text("[role=status]"))?.[0]);
    }
  }
});
