import { readFileSync } from 'node:fs';
import Slugger from 'github-slugger';
import MarkdownIt from 'markdown-it';

const markdown = new MarkdownIt({ html: true });
const TYPESCRIPT = /^(tsx?|typescript)\b/;

/** Gives the TypeScript blocks, links, anchors and code spans of a Markdown file. */
export function readPage(path) {
  const page = { path, blocks: [], links: [], anchors: new Set(), spans: [] };
  const slugger = new Slugger();
  let line = 1;
  let previous;

  for (const token of markdown.parse(readFileSync(path, 'utf8'), {})) {
    if (token.map) line = token.map[0] + 1;
    const parts = token.children ?? [];
    if (token.type === 'fence' && TYPESCRIPT.test(token.info))
      page.blocks.push(blockOf(token, line));
    if (previous?.type === 'heading_open') page.anchors.add(slugger.slug(textOf(parts)));
    for (const part of [token, ...parts]) {
      if (part.type === 'code_inline') page.spans.push(part.content);
      page.links.push(...targetsOf(part).map((target) => ({ target, line })));
    }
    previous = token;
  }
  return page;
}

function blockOf({ info, content }, line) {
  return {
    line,
    code: content,
    extension: info.startsWith('tsx') ? 'tsx' : 'ts',
    title: /\btitle="(.+?)"/.exec(info)?.[1],
    excerptOf: /^\/\/ (\S+\.\w+)\n/.exec(content)?.[1],
  };
}

function textOf(parts) {
  const visible = parts.filter(({ type }) => type === 'text' || type === 'code_inline');
  return visible.map(({ content }) => content).join('');
}

function targetsOf(token) {
  if (token.type === 'link_open') return [token.attrGet('href')];
  if (token.type === 'image') return [token.attrGet('src')];
  if (!token.type.startsWith('html_')) return [];
  return [...token.content.matchAll(/\b(?:href|src|srcset)="(.+?)"/g)].map((match) => match[1]);
}
