import { execFile } from 'node:child_process';
import { delimiter } from 'node:path';
import { fileURLToPath } from 'node:url';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));

/** The environment of a user's shell: nothing from `npm run` or the test runner, no tool of ours. */
export const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_package|npm_config_local|JEST_|NODE_(ENV|PATH)$|FORCE_COLOR)/.test(name),
    ),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.startsWith(checkout))
    .join(delimiter),
  NO_COLOR: '1',
  npm_config_loglevel: 'warn',
};

/** Resolves to what a command printed, or rejects with it. */
export function run(cwd: string, command: string, ...args: string[]) {
  return new Promise<{ stdout: string; stderr: string }>((resolve, reject) => {
    execFile(command, args, { cwd, env }, (error, stdout, stderr) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve({ stdout, stderr });
    });
  });
}
