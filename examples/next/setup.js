// Installs this app's dependencies, with fresh copies of the built Ninelives packages.
import { execSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';

for (const name of ['api', 'core', 'handover', 'next', 'react']) {
  if (!existsSync(`../../packages/${name}/dist/index.js`)) {
    throw new Error(`@ninelives/${name} is not built. Run "npm run setup" in the repository root.`);
  }
}

// npm keeps a copy whose version is unchanged, even if its source has been rebuilt.
rmSync('node_modules/@ninelives', { recursive: true, force: true });
execSync('npm install --no-save --include=dev --prefer-offline --no-audit --no-fund', {
  stdio: 'inherit',
});
