import { cp, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Way } from './ways.ts';

/** Copies an app's files, with their imports as they must be after an install by this way. */
export async function copyFor({ prefix }: Way, source: string | URL, folder: string) {
  await cp(source, folder, { recursive: true });
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const file = join(entry.parentPath, entry.name);
    await writeFile(file, (await readFile(file, 'utf8')).replaceAll('@ninelives/', prefix));
  }
}
