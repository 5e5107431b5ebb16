/*
 * What the server writes into the page. Each element maps ids to notices. A later notice for an
 * id replaces an earlier one, but the first value stands:
 *
 *   <script type="application/json" data-ninelives>{"af63dc4c8601ec8c":"announced"}</script>
 *   <script type="application/json" data-ninelives>{"af63dc4c8601ec8c":[[1],"Hello"]}</script>
 *
 * A browser does not run such an element, so it needs no nonce. devalue escapes each `<`, so no text
 * can close it.
 */

/** A load has begun; it will give nothing; or it gave this, as devalue flattens it. */
export type Notice = 'announced' | 'withdrawn' | number | unknown[];

export function isValue(notice: Notice | undefined): notice is number | unknown[] {
  return notice !== undefined && typeof notice !== 'string';
}

export const TYPE = 'application/json';
export const MARK = 'data-ninelives';

/**
 * The id of a value, from its name and the spellings of its keys: their 64-bit FNV-1a hash. Web
 * Crypto has no hash that answers during a render.
 */
export function idOf(name: string, keys: readonly (string | undefined)[]): string {
  const text = JSON.stringify([name, ...keys]);
  let hash = 0xcbf29ce484222325n;
  for (let at = 0; at < text.length; at++) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(at))) * 0x100000001b3n);
  }
  return hash.toString(16).padStart(16, '0');
}
