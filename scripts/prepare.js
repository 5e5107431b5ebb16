// Builds the root package for a project that installs it from a git URL. npm also runs `prepare`
// after each install in a checkout, where nothing uses that build.
import { execSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { sep } from 'node:path';

const folder = (path) => realpathSync(path) + sep;
const startedIn = process.env.INIT_CWD;
const inCheckout = startedIn && folder(startedIn).startsWith(folder('.'));

if (!inCheckout) execSync('npm run build:root', { stdio: 'inherit' });
