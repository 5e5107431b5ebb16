import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const ROOT = join(import.meta.dirname, '../..');
/** In the order that they build in. */
const PACKAGES = ['api', 'core', 'react'];

/**
 * Builds the packages of a git revision in a folder that goes when the process ends. Beside them are
 * this working tree's benchmarks and third-party modules, so that only Ninelives differs.
 */
export async function buildRevision(revision, { withTypes }) {
  const commit = commitOf(revision);
  const folder = mkdtempSync(join(tmpdir(), 'ninelives-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  process.on('SIGINT', () => process.exit(130)); // Node would end without an `exit` event.

  const archive = join(folder, 'revision.tar');
  execFileSync('git', ['archive', '--output', archive, commit], { cwd: ROOT });
  execFileSync('tar', ['-xf', archive], { cwd: folder });
  rmSync(join(folder, 'bench'), { recursive: true, force: true });
  cpSync(join(ROOT, 'bench'), join(folder, 'bench'), { recursive: true });
  linkModules(folder);

  const build = ['run', '--silent', 'build', '--', '--log-level=error'];
  if (!withTypes) build.push('--no-dts');
  for (const name of PACKAGES) {
    execFileSync('npm', build, { cwd: join(folder, 'packages', name), stdio: ['ignore', 2, 2] });
  }
  const core = await import(pathToFileURL(join(folder, 'packages/core/dist/index.js')));
  return { name: revision, bench: join(folder, 'bench'), exports: Object.keys(core) };
}

function commitOf(revision) {
  const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`];
  try {
    return execFileSync('git', args, { cwd: ROOT, encoding: 'utf8' }).trim();
  } catch {
    throw new Error(`--against must be a revision that this clone has, not "${revision}".`);
  }
}

function linkModules(folder) {
  const [ours, theirs] = [ROOT, folder].map((root) => join(root, 'node_modules'));
  mkdirSync(join(theirs, '@ninelives'), { recursive: true });
  for (const name of readdirSync(ours)) {
    if (name !== '@ninelives') symlinkSync(join(ours, name), join(theirs, name));
  }
  for (const name of PACKAGES) {
    symlinkSync(join(folder, 'packages', name), join(theirs, '@ninelives', name));
  }
}
