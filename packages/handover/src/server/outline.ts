/*
 * Follows which elements of a page are open, to say where there is room for one of ours.
 *
 * React writes the shell, and each boundary that becomes ready, as children of the app's root. So
 * there is room there ahead of any HTML that is rendered from now on. The root is the stream's top
 * level, or some container if the stream holds a template too.
 */
import type { Token } from './html-tokens.js';

const CONTAINER = /^(html|body|div|main|section|article|aside|header|footer|nav|form|.+-.*)$/;
const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const AHEAD_OF_BODY = /^(html|head|base|link|meta|noscript|script|style|template|title)$/;

/** React looks for the comment that opens a boundary beside its first child, and drops a fallback. */
const BOUNDARY = '<!--$';
const END_OF_BOUNDARY = '<!--/$-->';
/** In this React sends a boundary's content, which it may drop too. */
const HIDDEN = /\shidden[\s=>]/;

interface Open {
  readonly name: string;
  /** Whether it and all around it are containers. */
  readonly hasRoom: boolean;
  readonly isForeign: boolean;
}

const TOP_LEVEL: Open = { name: '', hasRoom: true, isForeign: false };

export class Outline {
  /** Whether there is room right after the last token, whatever follows. */
  hasRoomNow = false;
  /** A document begins with its doctype and its charset, so its first room is at the head's end. */
  private part: 'start' | 'head' | 'body' = 'start';
  private readonly open = [TOP_LEVEL];

  get isInForeign(): boolean {
    return this.parent.isForeign;
  }

  /** Text may be the rest of earlier text, so as a rule there is none before it. */
  hasRoomBefore(token: Token): boolean {
    if (this.part === 'start') return isContent(token) && !beginsDocument(token);
    if (this.part === 'head') return this.endsHead(token);
    return this.parent.hasRoom && (token.kind === 'start' || opensBoundary(token));
  }

  pass(token: Token): void {
    if (this.part === 'start' && beginsDocument(token)) this.part = 'head';
    else if (this.part !== 'body' && this.hasRoomBefore(token)) this.part = 'body';

    const hasClosed = this.follow(token);
    this.hasRoomNow = hasClosed && this.part === 'body' && this.parent.hasRoom;
  }

  private get parent(): Open {
    return this.open.at(-1)!;
  }

  private endsHead(token: Token): boolean {
    if (!this.parent.hasRoom) return false;
    if (token.kind === 'end') return token.name === 'head';
    return token.kind === 'start' ? !AHEAD_OF_BODY.test(token.name) : isContent(token);
  }

  /** Opens or closes what the token does. Says whether something ends with it. */
  private follow(token: Token): boolean {
    const { kind, name, source } = token;
    if (kind === 'end') return this.close(name);
    if (source === END_OF_BOUNDARY) return this.close(BOUNDARY);
    if (opensBoundary(token)) this.push(BOUNDARY, false);
    // A head needs no end tag, so `part` stands for it.
    if (kind !== 'start' || name === 'head') return false;

    const isForeign = this.isInForeign || name === 'svg' || name === 'math';
    if (VOID.test(name) || (isForeign && source.endsWith('/>'))) return true;
    const isContainer = CONTAINER.test(name) && !(name === 'div' && HIDDEN.test(source));
    // Nor does a paragraph, ahead of a block.
    if (name === 'div' && this.parent.name === 'p') this.open.pop();
    this.push(name, isContainer, isForeign);
    return false;
  }

  private push(name: string, isContainer: boolean, isForeign = this.isInForeign): void {
    this.open.push({ name, hasRoom: isContainer && this.parent.hasRoom, isForeign });
  }

  /** What was left open inside an element ends with it. */
  private close(name: string): boolean {
    const at = this.open.findLastIndex((open) => open.name === name);
    if (at > 0) this.open.length = at;
    return at > 0;
  }
}

function opensBoundary({ kind, source }: Token): boolean {
  return kind === 'comment' && /^<!--\$.?-->$/.test(source);
}

function beginsDocument({ kind, name, source }: Token): boolean {
  return kind === 'start' ? name === 'html' || name === 'head' : /^<!doctype/i.test(source);
}

/** Blanks and comments may come ahead of a doctype. */
function isContent(token: Token): boolean {
  if (token.kind === 'text') return /\S/.test(token.source);
  return token.kind !== 'comment' || opensBoundary(token);
}
