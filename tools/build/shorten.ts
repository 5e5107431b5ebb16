import { transform } from 'esbuild';
import type { Rolldown } from 'tsdown';
import { internalNames } from './internal-names.ts';

function lettersFor(lines: string[]): Record<string, string> {
  const objects = lines.map((line) => line.split(' ').map((entry) => entry.split(':')));
  const letters: Record<string, string> = Object.fromEntries(objects.flat());
  for (const object of objects) {
    if (new Set(object.map(([name]) => letters[name!])).size < object.length) {
      throw new Error(`Two of these internal names have the same letter: ${object.join(' ')}`);
    }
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
