// For each line `FILE WORD`, with the word percent-encoded, prints the page's verdict as fasim does.
// With the argument `tokens`, it prints the names in the table of tokens.

const { readFileSync } = require("node:fs");
const { withBrowser } = require("./browser.js");

withBrowser(async (page, open) => {
  for (const line of readFileSync(0, "utf8").trimEnd().split("\n")) {
    const [file, word = ""] = line.split(" ");
    await open(file, `#word=${word}`);
    // A new address within one page takes effect in a later task.
    await page.evaluate(() => new Promise((done) => setTimeout(done)));
    if (process.argv[2] === "tokens") {
      const names = await page.locator("#tokens td:first-child").allTextContents();
      console.log(names.filter((name) => name !== "skipped" && name !== "no match").join(" "));
    } else {
      console.log(/accept|reject/.exec(await page.getByRole("status").innerText())?.[0]);
    }
  }
});
