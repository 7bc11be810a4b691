// Follows runs of real patterns by eye, on a desktop and on a phone. `mod.rs` makes the pages.

const assert = require("node:assert/strict");
const { DESKTOP, PHONE, withBrowser } = require("./browser.js");

/** @typedef {import("./browser.js").Tab} Tab */

const ADDRESS = "jo.e@x.eu.co.uk";
const STAGES = ["nfa", "dfa", "minimal"];

/** At every step, each of `stages` has an active state in view that can be read. @param {Tab} tab @param {string[]} stages */
async function following(tab, stages) {
  await tab.click("#first");
  for (let step = 0; step <= ADDRESS.length; step++) {
    for (const id of stages) {
      const texts = await tab.inView(`#${id} .node.active text`);
      const isReadable = texts.length > 0 && texts.every((it) => it.fontSize >= 11 && it.height >= 11);
      assert.ok(isReadable && (await tab.shows(`#${id} .node.active`)), `${id} at step ${step}`);
      assert.ok((await tab.shows(`#${id} .now`)) && (await tab.text(`#${id} .now`)).startsWith("in "));
      assert.ok(step === 0 || (await tab.texts(`#${id} .edge.active`)).length > 0, `${id} at step ${step}`);
    }
    await tab.click("#next");
  }
  assert.match(await tab.text("[role=status]"), /accepted/);
}

/** @param {Tab} tab */
async function onADesktop(tab) {
  await following(tab, STAGES);
  const compact = "#minimal button[aria-pressed]";
  const few = (await tab.texts("#minimal .edge")).length;
  assert.ok(await tab.shows("#minimal .legend"));
  await tab.click(compact);
  assert.ok((await tab.texts("#minimal .edge")).length > 2 * few && !(await tab.shows("#minimal .legend")));
  await tab.click("#dfa button[title='Zoom in']");
  await following(tab, STAGES);
  await tab.click(compact);

  // No arrow for "u" leaves the state after "x.e", so its default's is taken.
  await tab.paste("#word", "a@x.eu");
  assert.equal(await tab.text("#minimal .now"), "stopped in D");
  await tab.paste("#word", "a@x.eu.");
  await tab.click("#back");
  assert.equal(await tab.text("#minimal .now"), "in D (G moved as D does)");
  assert.deepEqual(await tab.page.$$eval("#minimal .edge.active", (all) => all.map((it) => it.getAttribute("data-key"))), ["3->3"]);

  await tab.click("#minimal .fill");
  const [{ width, height }] = await tab.inView("#minimal");
  assert.ok(width === DESKTOP.width && height > 500 && !(await tab.shows("#dfa")));
  await tab.press("Escape");
  await tab.settle();
  assert.ok(await tab.shows("#dfa"));
}

/** @param {Tab} tab */
async function onAPhone(tab) {
  for (const id of STAGES) {
    await tab.click(`#stage-${id}`);
    await following(tab, [id]);
  }
  await tab.paste("#list", "a@b.io\nx");
  assert.ok(await tab.shows("#tally"));
  for (const view of ["subsets", "minimize"]) {
    await tab.click(`#view-${view}`);
    await tab.click("#next");
    assert.ok((await tab.shows("#note")) && (await tab.shows("#steps .now")), view);
  }
  await tab.click("#dfa [data-state=A]");
  await tab.click("#dfa [data-state=B]");
  assert.ok((await tab.shows("#apart")) && (await tab.text("#apart")).includes("tells A and B apart"));
  await tab.click("#view-run");
  assert.deepEqual(await tab.page.$eval("html", (it) => [it.scrollWidth, it.scrollHeight]), [PHONE.width, PHONE.height]);
}

withBrowser(async (tab) => {
  for (const size of [DESKTOP, PHONE]) {
    await tab.resize(size);
    await tab.open("wraps.html");
    await tab.paste("#word", "abcdefghij".repeat(5));
    await tab.click("#first");
    for (let step = 0; step < 50; step++) {
      await tab.press("ArrowRight");
      assert.ok((await tab.shows("#dfa .node.active")) && (await tab.texts("#dfa .edge.active")).length === 1, `step ${step}`);
    }

    await tab.open("email.html", `#word=${ADDRESS}`);
    await (size === DESKTOP ? onADesktop(tab) : onAPhone(tab));
    await tab.paste("#word", `${"a".repeat(90)}!${"a".repeat(400)}`);
    assert.ok(await tab.shows("#tape .fault"));
  }
});
