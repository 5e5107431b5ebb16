import { transform } from 'esbuild';
import type { Rolldown } from 'tsdown';
import { internalNames } from './internal-names.ts';

/** The letters that minifiers give to variables come first, which gzip rewards. */
const LETTERS = [...'etnriosalcudfphmgyvbwxkjzqETNRIOSALCUDFPHM'];

/** Gives each name the first letter that is free on all the objects that it appears on. */
function lettersFor(lines: string[]): Record<string, string> {
  const objects = lines.map((line) => line.split(' '));
  const letters: Record<string, string> = {};
  for (const name of objects.flat()) {
    const neighbours = objects.filter((names) => names.includes(name)).flat();
    letters[name] ??= LETTERS.find((letter) => neighbours.every((n) => letters[n] !== letter))!;
  }
  return letters;
}

/** Shortens internal property names, which an app's minifier would have to leave alone. */
export function shortenInternalNames(): Rolldown.Plugin {
  return {
    name: 'shorten-internal-names',
    transform: {
      order: 'post',
      async handler(code, id) {
        const owner = /packages[\\/](\w+)[\\/]src[\\/].*(?<!\.d)\.ts$/.exec(id)?.[1];
        const lines = internalNames[owner ?? ''];
        if (!lines) return;
        const letters = lettersFor(lines);
        return transform(code, {
          loader: 'ts',
          platform: 'neutral',
          tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
          mangleProps: new RegExp(`^(${Object.keys(letters).join('|')})$`),
          mangleCache: letters,
          sourcefile: id,
          sourcemap: true,
        });
      },
    },
  };
}
