import { resolve } from 'node:path';
import { faultsIn } from './program.js';

const linesOf = (text) => text.split('\n').map((line) => line.trim());

/** The blocks that start with `// path/to/file.ts`. */
export function excerptsOf(pages) {
  return pages.flatMap(({ path, blocks }) =>
    blocks
      .filter((block) => block.excerptOf)
      .map(({ code, line, excerptOf }) => ({
        path,
        line,
        code,
        name: excerptOf,
        file: resolve(excerptOf),
      })),
  );
}

/** The files that excerpts are from, each once, in the shape of a sample. */
export function sourcesOf(excerpts, program) {
  const names = new Map(excerpts.map(({ file, name }) => [file, name]));
  return [...names].flatMap(([file, path]) => {
    const source = program.getSourceFile(file);
    return source ? [{ path, line: 0, code: source.text, file }] : [];
  });
}

/** Each line of an excerpt must be a line of its file, and compile there. */
export function* checkExcerpts(excerpts, files, program) {
  for (const { path, line, code, name, file } of excerpts) {
    const source = files.includes(name) && program.getSourceFile(file);
    if (!source) {
      yield `${path}:${line + 1}: no TypeScript file ${name}`;
      continue;
    }
    const known = linesOf(source.text);
    const faults = faultsIn(source, program);
    for (const [index, text] of linesOf(code).entries()) {
      if (!index || !text) continue;
      const place = `${path}:${line + 1 + index}`;
      if (!known.includes(text)) yield `${place}: not in ${name}: ${text}`;
      for (const { offset, message } of faults) {
        if (known[offset] === text) yield `${place}: in ${name}:${offset + 1}: ${message}`;
      }
    }
  }
}
