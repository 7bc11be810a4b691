// Opens pages of fa2html in Chromium and in Firefox. Any request beyond the file, or any error, is a failure.

const { execFileSync } = require("node:child_process");
const { resolve } = require("node:path");
const { pathToFileURL } = require("node:url");
const assert = require("node:assert/strict");
const puppeteer = require("puppeteer-core");

const QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
// Chromium does not start as root with its sandbox.
const AS_ROOT = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
// Back loads a page again and restores its fields, as it does when memory is short.
const RELOADS = { "browser.sessionhistory.max_total_viewers": 0 };
const DESKTOP = { width: 1280, height: 720 };
const PHONE = { width: 390, height: 800 };

/** A browser's tab, as a reader uses it. Elements are given by CSS selectors. */
class Tab {
  /** @param {import("puppeteer-core").Page} page */
  constructor(page) {
    this.page = page;
  }

  /** @param {string} file */
  async open(file, hash = "") {
    await this.page.goto(pathToFileURL(resolve(file)).href + hash);
    await this.settle();
  }

  /** Waits for what follows a new address or a new size. */
  async settle() {
    await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  }

  /** @param {{width: number, height: number}} size */
  async resize(size) {
    await this.page.setViewport(size);
    await this.settle();
  }

  /** @param {string} selector */
  async click(selector) {
    await this.page.click(selector);
    await this.settle();
  }

  /** @param {...import("puppeteer-core").KeyInput} keys */
  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  /** Replaces the text of a field, as pasting does. @param {string} selector @param {string} text */
  async paste(selector, text) {
    await this.page.focus(selector);
    await this.page.$eval(selector, (field, value) => Object.assign(field, { value }).dispatchEvent(new Event("input")), text);
    await this.settle();
  }

  /** @param {string} selector */
  texts(selector) {
    return this.page.$$eval(selector, (all) => all.map((it) => it.textContent ?? ""));
  }

  /** @param {string} selector */
  async text(selector) {
    return (await this.texts(selector)).join();
  }

  /** @param {string} selector */
  value(selector) {
    return this.page.$eval(selector, (it) => /** @type {HTMLInputElement} */ (it).value);
  }

  /** The names of the states that `selector` finds. @param {string} selector */
  async states(selector) {
    return (await this.page.$$eval(selector, (all) => all.map((it) => it.getAttribute("data-state")))).sort().join();
  }

  /** The sizes of the elements that can be seen whole, without scrolling. @param {string} selector */
  inView(selector) {
    return this.page.$$eval(selector, (all) => all.flatMap((element) => {
      const { left, top, right, bottom, width, height } = element.getBoundingClientRect();
      const windows = [new DOMRect(0, 0, innerWidth, innerHeight)];
      for (let box = element.parentElement; box; box = box.parentElement) {
        if (getComputedStyle(box).overflowX !== "visible") {
          windows.push(box.getBoundingClientRect());
        }
      }
      const isWhole = windows.every((it) => left >= it.left - 1 && top >= it.top - 1 && right <= it.right + 1 && bottom <= it.bottom + 1);
      const scale = element instanceof SVGGraphicsElement ? (element.getScreenCTM()?.a ?? 0) : 1;
      return isWhole && width > 0 ? [{ width, height, fontSize: scale * parseFloat(getComputedStyle(element).fontSize) }] : [];
    }));
  }

  /** @param {string} selector */
  async shows(selector) {
    return (await this.inView(selector)).length > 0;
  }
}

/** The program to start is the script's first argument. @param {(tab: Tab) => Promise<void>} use */
async function withBrowser(use) {
  const executablePath = execFileSync("sh", ["-c", 'command -v "$0"', process.argv[2]], { encoding: "utf8" }).trim();
  const isFirefox = process.argv[2].startsWith("firefox");
  const browser = await puppeteer.launch(isFirefox ? { executablePath, browser: "firefox", extraPrefsFirefox: RELOADS } : { executablePath, args: [...QUIET, ...AS_ROOT] });
  try {
    const page = await browser.newPage();
    /** @type {string[]} */
    const errors = [];
    page.on("console", (message) => errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(String(error)));
    page.on("request", (request) => request.isNavigationRequest() || request.url() === "data:," || errors.push(request.url()));
    await page.setViewport(DESKTOP);
    await use(new Tab(page));
    assert.deepEqual(errors, []);
  } finally {
    await browser.close();
  }
}

module.exports = { DESKTOP, PHONE, Tab, withBrowser };
