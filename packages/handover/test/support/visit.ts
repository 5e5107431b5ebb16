import { expect } from '@playwright/test';

/** Opens a page that is still streaming, and collects what it logs. */
export async function open(page, url) {
  const log: string[] = [];
  const problems: string[] = [];
  page.on('console', (message) =>
    (['error', 'warning'].includes(message.type()) ? problems : log).push(message.text()),
  );
  page.on('pageerror', (error) => problems.push(error.message));
  await page.goto(url, { waitUntil: 'commit' });
  const mounted = (...ids) =>
    expect.poll(() => log).toEqual(expect.arrayContaining(ids.map((id) => `mounted ${id}`)));
  return { log, problems, mounted };
}
