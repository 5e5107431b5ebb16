import { resolve } from 'node:path';
import ts from 'typescript';
import { faultsIn, messageOf } from './program.js';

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
    const faults = faultsIn(source, program);
    const isForNode = source.typeReferenceDirectives.some(({ fileName }) => fileName === 'node');
    if (!isForNode) faults.push(...usesOfNode(source, program));
    for (const { offset, message } of faults) yield `${path}:${line + 1 + offset}: ${message}`;
  }
}

/** A program has one set of globals, so the compiler accepts Node's in a sample for the browser. */
function usesOfNode(source, program) {
  const checker = program.getTypeChecker();
  const isFromNode = (node) => node.getSourceFile().fileName.includes('/@types/node/');
  const uses = [];

  function visit(node) {
    const isName = ts.isIdentifier(node) || ts.isStringLiteral(node);
    const declarations = isName && checker.getSymbolAtLocation(node)?.declarations;
    if (declarations?.length && declarations.every(isFromNode)) {
      const offset = source.getLineAndCharacterOfPosition(node.getStart()).line;
      uses.push({ offset, message: `${node.text} is Node's, and the template lacks its types` });
    }
    ts.forEachChild(node, visit);
  }

  visit(source);
  return uses;
}
