import { resolve } from 'node:path';
import ts from 'typescript';

/** The blocks to compile. One with a `title="src/a.ts"` can be imported by others of its page. */
export function samplesOf(pages) {
  return pages.flatMap(({ path, blocks }) =>
    blocks
      .filter((block) => !block.excerptOf)
      .map(({ code, line, title, extension }) => {
        const file = resolve(`${path}.samples`, title ?? `${line}.${extension}`);
        return { path, line, code, file };
      }),
  );
}

export function* checkSamples(samples, program) {
  for (const diagnostic of program.getOptionsDiagnostics()) yield messageOf(diagnostic);
  for (const { path, line, code, file } of samples) {
    const source = program.getSourceFile(file);
    if (source?.text !== code) {
      yield `${path}:${line}: the title must be a TypeScript file name, used once in the page`;
      continue;
    }
    const diagnostics = [
      ...program.getSyntacticDiagnostics(source),
      ...program.getSemanticDiagnostics(source),
    ];
    for (const diagnostic of diagnostics) {
      const offset = source.getLineAndCharacterOfPosition(diagnostic.start ?? 0).line;
      yield `${path}:${line + 1 + offset}: ${messageOf(diagnostic)}`;
    }
  }
}

const messageOf = ({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n');
