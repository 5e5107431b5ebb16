import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const at = (path) => fileURLToPath(new URL(path, import.meta.url)).replaceAll('\\', '/');

const prelude = `import { Injector, Scope } from '@ninelives/api'; \
import { ScopeProvider, useInjected, useInjectedCallback, useSuspenseInjected } from '@ninelives/react'; \
declare const Chat: Injector<{ room(id: string): object; history(id: string): Promise<string[]> }>; \
declare const Project: Scope<string>; \
declare const id: string | undefined;`;

const methods = `parameter of type '"(room" \\| "history|history" \\| "room)"'`;
const mistakes = ['useInjected', 'useSuspenseInjected'].flatMap((hook) => [
  [
    `${hook}(Chat, 'room', id)`,
    /^Argument of type 'string \| undefined' is not assignable to parameter of type 'string'/,
  ],
  [
    `${hook}(Chat, 'room', 1)`,
    /^Argument of type 'number' is not assignable to parameter of type 'string'\.$/,
  ],
  [
    `${hook}(Chat, 'rom', 'a')`,
    RegExp(`^Argument of type '"rom"' is not assignable to ${methods}\\.$`),
  ],
  [`${hook}(Chat, 'room')`, /^Expected 3 arguments, but got 2\.$/],
]);
mistakes.push(
  [`useInjectedCallback(Chat, 'rom')`, RegExp(`^Argument of type '"rom"' .* ${methods}\\.$`)],
  [
    `<ScopeProvider scope={Project} value={id} />`,
    /'string \| undefined' is not assignable to type 'string'/,
  ],
  [`<ScopeProvider scope={Project} />`, /Property 'value' is missing/],
);

/** What the compiler says of each line. */
function compile(lines) {
  const file = at('mistakes.tsx');
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    jsx: ts.JsxEmit.ReactJSX,
    module: ts.ModuleKind.Preserve,
    lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
    paths: {
      '@ninelives/api': [at('../../api/src/index.ts')],
      '@ninelives/react': [at('../src/index.ts')],
    },
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === file ? lines.join(';\n') : readFile(name));
  const program = ts.createProgram([file], options, host);
  const source = program.getSourceFile(file);
  const messages = lines.map(() => []);
  for (const { start, messageText } of program.getSemanticDiagnostics(source)) {
    const { line } = source.getLineAndCharacterOfPosition(start);
    messages[line].push(ts.flattenDiagnosticMessageText(messageText, '\n'));
  }
  return messages;
}

test('a type error names the mistake', { timeout: 120_000 }, () => {
  const [inPrelude, ...messages] = compile([prelude, ...mistakes.map(([line]) => line)]);
  expect(inPrelude).toEqual([]);
  mistakes.forEach(([line, message], i) => {
    expect(messages[i], line).toEqual([expect.stringMatching(message)]);
  });
});
