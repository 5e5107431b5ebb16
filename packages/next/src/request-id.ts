/*
 * An id goes into the page, so it must tell a visitor nothing. With `cacheComponents`, a random
 * number would stop a prerender, but Next allows one while a module loads. So an id is a count of
 * requests, enciphered with a key that is drawn then. No two of one process are equal, and they
 * differ from the ids of other processes, which prerendered pages still carry.
 */
const key = /* @__PURE__ */ crypto.getRandomValues(/* @__PURE__ */ new Uint32Array(4));
let issued = 0;

export function newRequestId(): string {
  return encipher(++issued, key);
}

/** XTEA, in hexadecimal. Web Crypto has no cipher that answers during a render. */
export function encipher(count: number, key: Uint32Array): string {
  const mix = (half: number) => ((half << 4) ^ (half >>> 5)) + half;
  let high = Math.floor(count / 2 ** 32);
  let low = count >>> 0;
  let sum = 0;
  for (let cycle = 0; cycle < 32; cycle++) {
    high = (high + (mix(low) ^ (sum + key[sum & 3]!))) >>> 0;
    sum = (sum + 0x9e3779b9) >>> 0;
    low = (low + (mix(high) ^ (sum + key[(sum >>> 11) & 3]!))) >>> 0;
  }
  return [high, low].map((half) => half.toString(16).padStart(8, '0')).join('');
}
