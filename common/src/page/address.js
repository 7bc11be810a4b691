// The word in the address of the page, as `#word=aabb`.

/* exported addressedWord, setAddress */

function addressedWord() {
  const text = /[#&]word=([^&]*)/.exec(location.hash)?.[1];
  const pieces = text?.match(/%[0-9a-f]{2}|[^]/giu) ?? [];
  const bytes = pieces.flatMap((it) => (it.length === 3 ? [parseInt(it.slice(1), 16)] : [...new TextEncoder().encode(it)]));
  return text === undefined ? null : Uint8Array.from(bytes);
}

/** A browser refuses an address that changes too often, so it is written again after this pause. */
const ADDRESS_MILLISECONDS = 500;
let addressTimer = 0;

/** Adds nothing to the history. @param {Uint8Array} bytes */
function setAddress(bytes) {
  /** @param {number} byte */
  const encoded = (byte) => (/[\w.~@-]/.test(String.fromCharCode(byte)) ? String.fromCharCode(byte) : byteText(byte).replace("\\x", "%"));
  const [before, hash] = [location.hash, `#word=${Array.from(bytes, encoded).join("")}`];
  clearTimeout(addressTimer);
  try {
    history.replaceState(null, "", hash);
  } catch {
    // Some browsers refuse in silence, and the test below serves for both.
  }
  if (location.hash !== hash) {
    addressTimer = window.setTimeout(() => location.hash === before && setAddress(bytes), ADDRESS_MILLISECONDS);
  }
}
