/*
 * A page may reach this cut at any byte: React writes it in chunks, and a stream in between cuts it
 * again under back-pressure. So a notice goes in the first place that has room after it was posted.
 * That is never later than the HTML that is rendered from its value.
 */
import { MARK, TYPE } from '../format.js';
import { Tokenizer } from './html-tokens.js';
import type { Outbox } from './outbox.js';
import { Outline } from './outline.js';

export function elementOf(json: string | undefined): string {
  return json ? `<script type="${TYPE}" ${MARK}>${json}</script>` : '';
}

/** Adds the outbox's notices to a page. Each method gives what to write next. */
export class Weave {
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  private readonly outline = new Outline();
  private readonly tokenizer = new Tokenizer(() => this.outline.isInForeign);

  constructor(private readonly outbox: Outbox) {}

  /** The chunk with notices, less an unfinished tag at its end. */
  add(chunk: Uint8Array): string {
    let html = this.notices();
    for (const token of this.tokenizer.read(this.decoder.decode(chunk, { stream: true }))) {
      if (this.outline.hasRoomBefore(token)) html += elementOf(this.outbox.take());
      this.outline.pass(token);
      html += token.source + this.notices();
    }
    return html;
  }

  /** The notices alone, if the page has stopped where there is room. */
  notices(): string {
    return this.outline.hasRoomNow ? elementOf(this.outbox.take()) : '';
  }

  /** A page may leave out its last end tags, so any element that can hold a script will do now. */
  end(): string {
    const hasRoom = !this.tokenizer.isCutShort && !this.outline.isInForeign;
    const rest = this.tokenizer.rest + this.decoder.decode();
    return hasRoom ? rest + elementOf(this.outbox.take()) : rest;
  }
}
