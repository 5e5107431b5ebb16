/*
 * Splits a page that arrives in arbitrary pieces into tokens, as a browser would. It knows only
 * enough of HTML to tell markup from text, and the tokens' sources add up to the page.
 */

export interface Token {
  /** Doctypes and malformed tags count as comments. */
  readonly kind: 'start' | 'end' | 'comment' | 'text';
  /** A tag's, in lower case. */
  readonly name: string;
  readonly source: string;
}

/** A `>` in a quoted value does not end a tag. */
const TAG =
  /<(\/?)([a-z][^\s/>]*)(?=[\s/>])[^>=]*(?:=\s*(?:"[^"]*"|'[^']*'|[^\s"'>][^\s>]*(?=[\s>])|(?=>))[^>=]*)*>/iy;
const COMMENT = /<!--(?:-?>|[^]*?--!?>)|<(?:!(?!--)|\?|\/(?![a-z]))[^>]*>/iy;
const TEXT = /[^<]+|<(?=[^a-z/!?])/iy;

/** The elements in which a tag is only text. */
const RAW = /^(iframe|noembed|noframes|noscript|plaintext|script|style|textarea|title|xmp)$/;
/** What may end such text, or in a script may change what does. */
const RAW_LANDMARK = /<!(?=--)|-->|<(\/?)([a-z]+)[\t\n\f\r />]/gi;
/** The start of a landmark that the next piece may finish. */
const UNFINISHED_LANDMARK = /(<\/?[a-z]*|<!-?|--?)$/i;
const LONGEST_LANDMARK = '</plaintext>'.length;

export class Tokenizer {
  /** What has come, and is not yet known to be a token. */
  rest = '';
  private hasBegun = false;
  /** The raw element that is open. */
  private raw: string | undefined;
  /** In a script, after `<!--`, the text `<script>` takes the next end tag for itself. */
  private escape: 'none' | 'comment' | 'script' = 'none';

  /** @param isInForeign - Whether SVG or MathML is open, where a tag can close itself. */
  constructor(private readonly isInForeign: () => boolean) {}

  /** Whether the page so far ends in a tag, a comment or raw text. */
  get isCutShort(): boolean {
    return this.rest !== '' || this.raw !== undefined;
  }

  *read(piece: string): Generator<Token> {
    // A long tag, such as one with a data URL, is not searched again for each of its pieces.
    const isStillUnfinished = this.rest.length > LONGEST_LANDMARK && !piece.includes('>');
    const html = (this.rest += piece);
    // Blanks at the start may be ahead of a doctype, or part of a text.
    this.hasBegun ||= /\S/.test(html);
    if (isStillUnfinished || !this.hasBegun) return;

    let at = 0;
    for (let token; (token = this.tokenAt(html, at)); at += token.source.length) yield token;
    this.rest = html.slice(at);
  }

  private tokenAt(html: string, at: number): Token | undefined {
    if (this.raw) {
      const source = html.slice(at, this.endOfRawText(html, at));
      if (source) return { kind: 'text', name: '', source };
      if (this.raw) return undefined;
    }
    const tag = matchAt(TAG, html, at);
    if (tag) return this.tokenOfTag(tag);
    const text = matchAt(TEXT, html, at);
    if (text) return { kind: 'text', name: '', source: text[0] };
    const comment = matchAt(COMMENT, html, at);
    return comment ? { kind: 'comment', name: '', source: comment[0] } : undefined;
  }

  private tokenOfTag([source, slash, spelling]: RegExpExecArray): Token {
    const name = spelling!.toLowerCase();
    if (slash) return { kind: 'end', name, source };
    if (RAW.test(name) && !(source.endsWith('/>') && this.isInForeign())) this.raw = name;
    return { kind: 'start', name, source };
  }

  /** How far the open raw element's text is sure to go. At its end tag, this closes it. */
  private endOfRawText(html: string, from: number): number {
    let passed = from;
    for (let found; (found = matchAt(RAW_LANDMARK, html, passed));) {
      if (this.closesRaw(found)) {
        this.raw = undefined;
        this.escape = 'none';
        return found.index;
      }
      passed = found.index + found[0].length;
    }
    const tail = html.slice(Math.max(passed, html.length - LONGEST_LANDMARK));
    return html.length - (UNFINISHED_LANDMARK.exec(tail)?.[0].length ?? 0);
  }

  private closesRaw([landmark, slash, spelling]: RegExpExecArray): boolean {
    const isOwnTag = spelling?.toLowerCase() === this.raw;
    if (isOwnTag && slash && this.escape !== 'script') return true;
    if (this.raw !== 'script') return false;

    if (landmark === '-->') this.escape = 'none';
    else if (landmark === '<!' && this.escape === 'none') this.escape = 'comment';
    else if (isOwnTag && this.escape !== 'none') this.escape = slash ? 'comment' : 'script';
    return false;
  }
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
