import { readFileSync } from 'node:fs';

const linesOf = (text) => text.split('\n').map((line) => line.trim());

/** Each line of a block that starts with `// path/to/file.ts` must be a line of that file. */
export function* checkExcerpts(pages, files) {
  for (const { path, blocks } of pages) {
    for (const { code, line, excerptOf } of blocks.filter((block) => block.excerptOf)) {
      if (!files.includes(excerptOf)) {
        yield `${path}:${line + 1}: no file ${excerptOf}`;
        continue;
      }
      const known = new Set(linesOf(readFileSync(excerptOf, 'utf8')));
      for (const [index, text] of linesOf(code).entries()) {
        if (index && text && !known.has(text)) {
          yield `${path}:${line + 1 + index}: not in ${excerptOf}: ${text}`;
        }
      }
    }
  }
}
