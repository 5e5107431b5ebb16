// Makes a fresh clone ready to run: installs when the lock file has changed, then builds.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const stamp = 'node_modules/.installed-from';
const lock = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

const run = (command) =>
  execSync(command, { stdio: 'inherit', env: { TURBO_TELEMETRY_DISABLED: '1', ...process.env } });

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== lock) {
  console.log('Installing dependencies...');
  // Without a level of its own, the install would inherit `--silent` and fail without a word.
  run('npm install --no-save --include=dev --no-audit --no-fund --loglevel=warn');
  writeFileSync(stamp, lock);
}
run('npm run --silent build');
