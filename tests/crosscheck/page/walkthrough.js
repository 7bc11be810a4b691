// Uses the pages as a teacher would. `mod.rs` makes them.

const assert = require("node:assert/strict");
const { withBrowser } = require("./browser.js");

/** @typedef {import("./browser.js").Page} Page */

/** The names of the states that `selector` finds. @param {Page} page @param {string} selector */
async function names(page, selector) {
  return (await page.locator(selector).evaluateAll((all) => all.map((it) => it.getAttribute("data-state")))).sort().join();
}

/** @param {Page} page */
async function running(page) {
  const status = page.getByRole("status");
  await page.getByLabel("Word", { exact: true }).pressSequentially("abb");
  assert.match(await status.innerText(), /accepted/);
  assert.equal(await names(page, "#nfa .node.active"), "1,10,2,4,5,6,7");
  await page.keyboard.press("Enter");
  await page.keyboard.press("ArrowLeft");
  assert.doesNotMatch(await status.innerText(), /accepted|rejected/);
  assert.equal(await names(page, "#dfa .node.active, #minimal .node.active"), "D,D");
  assert.equal(await page.locator("#dfa .edge.active").count(), 1);
  await page.keyboard.press("Home");
  await page.getByRole("button", { name: "Next step" }).click();
  assert.equal(await names(page, "#dfa .node.active"), "B");
  await page.getByRole("button", { name: "Play" }).click();
  await status.getByText("accepted").waitFor();

  await page.locator("#word").fill("abca");
  assert.match(await status.innerText(), /rejected/);
  assert.match(await page.locator("#note").innerText(), /fails at symbol 3, c.*a or b/);
  assert.equal(await names(page, "#dfa .node.failed"), "D");
  await page.locator("#list").fill("abb\nba\nbabb\n");
  assert.equal(await page.locator("#tally").innerText(), "It accepts 2 of 3.");
  await page.locator("#good button").first().click();
  assert.equal(await page.locator("#word").inputValue(), "abb");
  assert.equal(await page.locator("#bad .bad").count(), 5);
}

/** @param {Page} page */
async function pointingAndZooming(page) {
  await page.locator("#dfa [data-state=A]").hover();
  assert.equal(await names(page, "#nfa .lit"), "0,1,2,4,7");
  await page.locator("#minimal [data-state=A]").focus();
  assert.equal(await names(page, "#dfa .lit"), "A,C");
  const frame = page.locator("#nfa .frame");
  for (const key of ["+", "+", "Shift+ArrowRight"]) {
    await frame.press(key);
  }
  assert.ok(await frame.evaluate((it) => it.scrollLeft > (it.scrollWidth - it.clientWidth) / 2));
  await frame.press("0");
  assert.ok(await frame.evaluate((it) => it.scrollWidth === it.clientWidth));
}

/** @param {Page} page */
async function building(page) {
  await page.getByRole("button", { name: "Subsets" }).click();
  assert.equal(await names(page, "#dfa [data-state]:not(.unbuilt)"), "A");
  await page.keyboard.press("ArrowRight");
  assert.equal(await names(page, "#dfa [data-state]:not(.unbuilt)"), "A,B");
  assert.deepEqual(await page.locator("#steps .now td").allTextContents(), ["A", "a", "{3,8}", "{1,2,3,4,6,7,8}", "B (new)"]);
  await page.keyboard.press("End");
  assert.equal(await page.locator("#dfa .unbuilt").count(), 0);

  await page.getByRole("button", { name: "Minimize" }).click();
  assert.equal((await page.locator("#dfa .badge").allTextContents()).sort().join(), "1,1,1,1,2");
  await page.keyboard.press("End");
  assert.equal((await page.locator("#dfa .badge").allTextContents()).sort().join(), "1,1,2,3,4");
  for (const [other, answer] of [["B", '"bb" tells A and B apart: B accepts'], ["C", "No word tells A and C apart"]]) {
    await page.locator("#dfa [data-state=A]").click();
    await page.locator(`#dfa [data-state=${other}]`).press("Enter");
    assert.ok((await page.locator("#apart").innerText()).startsWith(answer));
  }
}

withBrowser(async (page, open) => {
  await open("abb.html");
  await running(page);
  await pointingAndZooming(page);
  await building(page);
  await page.setViewportSize({ width: 360, height: 740 });
  for (const name of ["Run", "Subsets", "Minimize"]) {
    await page.getByRole("button", { name, exact: true }).click();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }

  await open("markup.html", "#word=%3C");
  assert.equal(await page.locator("figure").count(), 2);
  assert.equal(await page.locator("h1").innerText(), "</title><b>@@data@@");
  assert.equal(await names(page, "#dfa .node.active"), "</script><!--<img/src=x>");

  await open("large.html", "#word=abbbbbbbbb");
  assert.equal(await page.locator(".absent").count(), 2);
  assert.match(await page.getByRole("status").innerText(), /accepted/);

  await open("scanner.html", "#word=1.x");
  assert.deepEqual(await page.locator("#tokens td").allTextContents(), ["NUMBER", "1", "backs up 1", "DOT", ".", "", "no match", "x", ""]);
});
