// Uses the pages as a teacher would. `mod.rs` makes them.

const assert = require("node:assert/strict");
const { withBrowser } = require("./browser.js");

/** @typedef {import("./browser.js").Tab} Tab */

const STATUS = "[role=status]";

/** @param {Tab} tab */
async function running(tab) {
  assert.doesNotMatch(await tab.text("#controls"), /accepted|rejected/);
  await tab.page.type("#word", "abb");
  assert.match(await tab.text(STATUS), /accepted/);
  assert.equal(await tab.states("#nfa .node.active"), "1,10,2,4,5,6,7");
  assert.equal(await tab.text("#nfa .now"), "in 1, 2, 4, 5, 6, 7, 10");
  await tab.press("Enter", "ArrowLeft");
  assert.doesNotMatch(await tab.text(STATUS), /accepted|rejected/);
  assert.equal(await tab.states("#dfa .node.active, #minimal .node.active"), "D,D");
  assert.equal((await tab.texts("#dfa .edge.active")).length, 1);
  await tab.press("Home");
  await tab.click("#next");
  assert.equal(await tab.states("#dfa .node.active"), "B");
  await tab.click("#play");
  await tab.page.waitForSelector("#status.good");

  await tab.paste("#word", "abca");
  assert.match(await tab.text(STATUS), /rejected/);
  assert.equal(await tab.text("#note"), "It fails at symbol 3, “c”. What could have come: “a” or “b”.");
  assert.equal(await tab.states("#dfa .node.failed"), "D");
  await tab.paste("#list", "abb\nba\nbabb\n");
  assert.equal(await tab.text("#tally"), "It accepts 2 of 3.");
  await tab.paste("#list", "abb\n".repeat(600));
  assert.equal(await tab.text("#tally"), "It accepts 600 of 600. The first 500 are listed.");
  await tab.click("#good button");
  assert.equal(await tab.value("#word"), "abb");
  assert.equal((await tab.texts("#bad .bad")).length, 5);
}

/** @param {Tab} tab */
async function pointingAndZooming(tab) {
  await tab.page.hover("#dfa [data-state=A]");
  assert.equal(await tab.states("#nfa .lit"), "0,1,2,4,7");
  await tab.page.$eval("#minimal [data-state=A]", (it) => /** @type {SVGElement} */ (it).focus());
  assert.equal(await tab.states("#dfa .lit"), "A,C");
  await tab.page.focus("#nfa .frame");
  await tab.press("+", "+");
  await tab.page.keyboard.down("Shift");
  await tab.press("ArrowRight");
  await tab.page.keyboard.up("Shift");
  assert.ok(await tab.page.$eval("#nfa .frame", (it) => it.scrollLeft > (it.scrollWidth - it.clientWidth) / 2));
  await tab.press("0");
  assert.ok(await tab.shows("#nfa .frame svg"));
}

/** @param {Tab} tab */
async function building(tab) {
  await tab.click("#back");
  await tab.click("#view-subsets");
  assert.equal(await tab.states("#dfa [data-state]:not(.unbuilt)"), "A");
  await tab.press("ArrowRight");
  assert.equal(await tab.states("#dfa [data-state]:not(.unbuilt)"), "A,B");
  assert.deepEqual(await tab.texts("#steps .now td"), ["A", "a", "{3,8}", "{1,2,3,4,6,7,8}", "B (new)"]);
  await tab.press("End");
  assert.deepEqual(await tab.texts("#dfa .unbuilt"), []);

  await tab.click("#view-minimize");
  assert.equal((await tab.texts("#dfa .badge")).sort().join(), "1,1,1,1,2");
  assert.ok(!(await tab.shows("#minimal")) && (await tab.inView("#dfa"))[0].height > 500);
  await tab.press("End");
  assert.ok(await tab.shows("#minimal .badge"));
  assert.equal((await tab.texts("#dfa .badge")).sort().join(), "1,1,2,3,4");
  for (const [other, answer] of [["B", '"bb" tells A and B apart: B accepts'], ["C", "No word tells A and C apart"]]) {
    await tab.click("#dfa [data-state=A]");
    await tab.page.$eval(`#dfa [data-state=${other}]`, (it) => /** @type {SVGElement} */ (it).focus());
    await tab.press("Enter");
    assert.ok((await tab.text("#apart")).startsWith(answer));
  }

  for (const [view, status] of [["run", "2 of 3 read"], ["subsets", "Step 11 of 11"], ["minimize", "Round 2 of 2"]]) {
    await tab.click(`#view-${view}`);
    assert.equal(await tab.text(STATUS), status);
  }
}

/** The field, the address and the result agree, also after Back. @param {Tab} tab @param {string} file */
async function comingBack(tab, file) {
  await tab.open(file, "#word=1");
  await tab.page.focus("#word");
  await tab.press("End");
  await tab.page.keyboard.type(".x é");
  const result = await tab.text("#controls p");
  assert.equal(await tab.page.evaluate(() => location.hash), "#word=1.x%20%C3%A9");
  await tab.page.type("#list", "1");
  await tab.open("large.html");
  await tab.page.goBack();
  await tab.settle();
  assert.deepEqual([await tab.value("#word"), await tab.text("#controls p")], ["1.x é", result]);
  assert.equal((await tab.value("#list")) === "", (await tab.text("#tally")) === "");
}

/** @param {Tab} tab */
async function listingWhatCouldHaveCome(tab) {
  for (const [file, list] of [
    ["overlap", "“-”, “0”–“9” or “a”–“z”"],
    ["string", "any character but “\\n”, “\"”"],
    ["many", `${[..."ACEGIKMOQSUWYacegikm"].map((it) => `“${it}”`).join(", ")} or 6 others`],
    ["coin", "“insert_coin” or the end"],
  ]) {
    await tab.open(`${file}.html`, "#word=%22");
    assert.equal((await tab.text("#note")).split("What could have come: ")[1], `${list}.`);
  }
  await tab.paste("#word", "insert_coin");
  assert.match(await tab.text(STATUS), /accepted/);
}

/** @param {Tab} tab */
async function scanning(tab) {
  await tab.open("scanner.html", "#word=1.x");
  assert.deepEqual(await tab.texts("#tokens td"), ["NUMBER", "1", "backs up 1", "DOT", ".", "", "no match", "x", ""]);

  await tab.open("unfollowed.html", "#word=babb");
  assert.deepEqual(await tab.texts("#tokens td:first-child"), ["B", "needs lex2c"]);
  assert.match(await tab.text(STATUS), /^✗ An action needs lex2c/);

  await tab.open("json.html");
  assert.ok((await tab.inView("#word"))[0].height > 60);
  await tab.paste("#word", "[1, 2]");
  assert.equal(await tab.text(STATUS), "✓ 5 tokens As one token: rejected");
  await tab.paste("#word", "12");
  assert.equal(await tab.text(STATUS), "✓ 1 token As one token: accepted");
  await tab.paste("#word", `["é",\n é, @${", 1".repeat(100)}]`);
  assert.match(await tab.text(STATUS), /^✗ No rule matches “é” at line 2, column 2, and 1 more/);
  assert.deepEqual(await tab.texts("#tokens .bad td:nth-child(2)"), ["é", "@"]);
  assert.equal((await tab.inView("#tape .fault")).length, 3);
  assert.doesNotMatch(await tab.text("#tokens, #tape"), /\\x/);
  await tab.paste("#word", `["${"long".repeat(15)}"]`);
  const heights = (await tab.inView("#tokens tr:has(td)")).map((it) => it.height);
  assert.ok(heights.length === 3 && heights[0] < 35 && heights[2] < 35, String(heights));
  await tab.paste("#word", ",".repeat(600));
  assert.match(await tab.text("#earlier"), /last 500 of 600/);
  assert.ok(await tab.shows("#earlier"));
}

withBrowser(async (tab) => {
  await tab.open("abb.html");
  await running(tab);
  await pointingAndZooming(tab);
  await building(tab);
  await comingBack(tab, "abb.html");
  await comingBack(tab, "scanner.html");
  await listingWhatCouldHaveCome(tab);
  await scanning(tab);

  await tab.open("markup.html", "#word=%3C");
  assert.equal((await tab.texts("figure")).length, 2);
  assert.equal(await tab.text("h1"), "</title><b>@@data@@");
  assert.equal(await tab.states("#dfa .node.active"), "</script><!--<img/src=x>");

  await tab.open("large.html", "#word=abbbbbbbbb");
  assert.equal((await tab.texts(".absent")).length, 2);
  assert.match(await tab.text(STATUS), /accepted/);
});
