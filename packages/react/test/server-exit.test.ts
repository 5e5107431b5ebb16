import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

test('a server process exits by itself, even if no registry is disposed', async () => {
  const script = fileURLToPath(new URL('support/serve-once.js', import.meta.url));
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [script], {
    timeout: 50_000,
  });
  expect(stdout).toContain('<p>hello</p>');
  expect(stderr).toBe('');
}, 60_000);
