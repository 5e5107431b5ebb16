import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const at = (path) => fileURLToPath(new URL(path, import.meta.url)).replaceAll('\\', '/');

const prelude = `import { Injector, Scope } from '@ninelives/api'; \
import { ComponentProvider, DependencyRegistry, type OpenScope } from '@ninelives/core'; \
import { ScopeProvider, useInjected, useInjectedCallback, useSuspenseInjected } from '@ninelives/react'; \
interface Delegate { room(id: string): object; history(id: string): Promise<string[]> } \
declare const Chat: Injector<Delegate>; \
declare const registry: DependencyRegistry<{ chat(id: string): Delegate }>; \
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

const needsDeps = /^Argument of type .* needs deps after it/;
const needsScope = /^Argument of type .* only if \{ scope \} follows it/;
const needsKeyType = /^Argument of type .*Annotate the key in the builder/;
const provider = (builder) =>
  `new (class extends ComponentProvider { room = this.componentWrapper(${builder}) })()`;
mistakes.push(
  [`useInjected(Chat, (chat) => chat.room('a'))`, needsDeps],
  [`useInjected(Chat, (chat: Delegate) => chat.room('a'))`, needsDeps],
  [`registry.register(Chat, (provider, { key }) => provider.chat(key))`, needsScope],
  [`registry.register(Chat, (all, scope: OpenScope<string>) => all.chat(scope.key))`, needsScope],
  [`registry.registerLazy(Chat, async () => (all, { key }) => all.chat(key))`, needsScope],
  [`registry.register(Chat, () => ({ room: (id) => ({ id }) }))`, /^Property 'history' is missing/],
  [provider(`(id) => ({ number: parseInt(id) })`), needsKeyType],
  [`${provider('(id) => ({ id })')}.room('a')`, needsKeyType],
  [`${provider('() => ({})')}.room('a')`, /^Argument of type 'string' .* of type 'void'\.$/],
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
      '@ninelives/core': [at('../../core/src/index.ts')],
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
