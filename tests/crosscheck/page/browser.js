// Opens pages of fa2html in Chromium. Any request beyond the file, or any error, is a failure.

const { execFileSync } = require("node:child_process");
const { resolve } = require("node:path");
const { pathToFileURL } = require("node:url");
const assert = require("node:assert/strict");
const { chromium } = require("playwright-core");

const QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

/**
 * @typedef {import("playwright-core").Page} Page
 * @param {(page: Page, open: (file: string, hash?: string) => Promise<void>) => Promise<void>} use
 */
async function withBrowser(use) {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: QUIET });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    /** @type {string[]} */
    const faults = [];
    page.on("console", (message) => faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(String(error.stack)));
    page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));
    await use(page, async (file, hash = "") => {
      await page.goto(pathToFileURL(resolve(file)).href + hash);
      assert.deepEqual(faults, []);
    });
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
  }
}

module.exports = { withBrowser };
