// What the browser remembers. One that may store nothing remembers it until the page is left.

const KEY = "plyground-1"; // the format's version

/**
 * @typedef {object} Stored
 * @property {string} [token] The one in use.
 * @property {[string, string][]} [tokens] With their names.
 * @property {string} [invitation]
 * @property {string} [theme]
 * @property {Record<string, string>} [choices] In the lobby.
 */

/** @param {() => Storage} storage */
function store(storage) {
  /** @type {Stored} */
  let fallback = {};
  /** @returns {Stored} */
  function read() {
    try {
      return JSON.parse(storage().getItem(KEY) ?? "null") ?? fallback;
    } catch {
      return fallback;
    }
  }
  /** @param {Stored} changes */
  function write(changes) {
    fallback = { ...read(), ...changes };
    try {
      storage().setItem(KEY, JSON.stringify(fallback));
    } catch {
      // The fallback has it.
    }
  }
  return { read, write };
}

export const browser = store(() => localStorage);
export const tab = store(() => sessionStorage);
