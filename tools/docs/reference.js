import ts from 'typescript';
import { entries } from './program.js';

/** Each export must be in the API reference and have TSDoc, and each error code must be listed. */
export function* checkReference(pages, program) {
  const checker = program.getTypeChecker();
  const wordsIn = (path) => {
    const { spans = [] } = pages.find((page) => page.path === path) ?? {};
    return new Set(spans.join(' ').split(/\W+/));
  };

  const described = wordsIn('docs/api.md');
  for (const { name, source } of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(source));
    for (const symbol of checker.getExportsOfModule(module)) {
      // A default export goes by the name of its package.
      const word = symbol.name === 'default' ? name.split(/\W/).at(-1) : symbol.name;
      if (!described.has(word)) yield `docs/api.md: ${symbol.name} of ${name} is missing`;
      const own = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      if (!own.getDocumentationComment(checker).length) {
        yield `${name}: ${symbol.name} has no TSDoc`;
      }
    }
  }

  const listed = wordsIn('docs/errors.md');
  for (const code of codesIn(program)) {
    if (!listed.has(code)) yield `docs/errors.md: ${code} is missing`;
  }
}

/** In the packages' source, a string of capitals and underscores is an error code. */
function codesIn(program) {
  const sources = program
    .getSourceFiles()
    .filter(({ fileName }) => /\/packages\/\w+\/src\//.test(fileName));
  const codes = sources.flatMap(({ text }) => text.match(/(?<=')[A-Z][A-Z_]{3,}(?=')/g) ?? []);
  if (!codes.length) throw new Error('Found no error codes in the packages');
  return new Set(codes);
}
