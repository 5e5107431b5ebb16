/*
 * React's public API names a component's owners but not the component, so this reads the call stack
 * from our hook up to React's renderer. The screen is the nearest function that is named as components
 * are. One that is written inside `memo(…)` or `observer(…)` may have no name, and goes by its file.
 */

/** `at Object.Name [as alias] (file:1:2)` or `at file:1:2` in V8, and `Name@file:1:2` elsewhere. */
const FRAME = /^\s*(?:at (?:(.*?) \()?|(.*?)@)(.*?)(?:\?.*)?:\d+:\d+\)?$/;
const RENDERER = /react.stack.bottom.frame|^renderWithHooks/;
const HOOK = /^use[A-Z]/;

interface Frame {
  readonly name: string;
  readonly file: string;
}

export function renderingScreen(): string | undefined {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 30;
  const { stack = '' } = new Error();
  Error.stackTraceLimit = limit;
  return screenIn(stack);
}

export function screenIn(stack: string): string | undefined {
  const frames = stack.split('\n').flatMap(parseFrame);
  const hook = frames.findIndex(({ name }) => HOOK.test(name));
  const renderer = frames.findIndex(({ name }) => RENDERER.test(name));
  const callers = frames
    .slice(hook, renderer < 0 ? undefined : renderer)
    .filter(({ name }) => !HOOK.test(name));
  const named = callers.find(({ name }) => /^[A-Z]/.test(name));
  return named?.name ?? callers[0]?.file.split(/[/\\]/).at(-1);
}

function parseFrame(line: string): Frame[] {
  const [, inV8, elsewhere, file] = FRAME.exec(line) ?? [];
  if (!file) return [];
  const name = (inV8 ?? elsewhere ?? '')
    .replace(/ \[as .*/, '')
    .split('.')
    .at(-1)!;
  return [{ name, file }];
}
