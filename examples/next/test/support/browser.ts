import type { Locator, Page } from '@playwright/test';

/** Collects what a page logs, and its errors and warnings apart. */
export function watch(page: Page) {
  const log: string[] = [];
  const problems: string[] = [];
  page.on('console', (message) =>
    (['error', 'warning'].includes(message.type()) ? problems : log).push(message.text()),
  );
  page.on('pageerror', (error) => problems.push(error.message));
  return { log, problems };
}

/** What React knows of the component that rendered an element, once that has hydrated. */
export function screenOf(element: Locator) {
  return element.evaluate((node) => {
    const fiber = Object.entries(node).find(([key]) => key.startsWith('__reactFiber'))?.[1];
    // Only compiled components call the hook that makes a memo cache.
    return fiber && { compiled: Boolean(fiber.return.updateQueue?.memoCache) };
  });
}

/** React replaces the nodes that it fails to hydrate, and does not always say so. */
export async function reportReplacedNodes(page: Page) {
  await page.addInitScript(() => {
    new MutationObserver((changes) => {
      for (const node of changes.flatMap((change) => [...change.addedNodes])) {
        const madeByReact = Object.keys(node).some((key) => key.startsWith('__reactFiber'));
        if (madeByReact && /Welcome|Loading the history/.test(node.textContent ?? ''))
          console.error('Not hydrated');
      }
    }).observe(document, { childList: true, subtree: true });
  });
}

/**
 * Puts a prerendered page under a CSP, as a CDN would: Next gives nonces only to dynamic pages. The
 * handover's elements get none.
 */
export async function enforceNonce(page: Page) {
  const nonce = crypto.randomUUID();
  await page.route('**', async (route) => {
    if (!route.request().isNavigationRequest()) return route.continue();
    const html = await (await route.fetch()).text();
    await route.fulfill({
      contentType: 'text/html',
      headers: { 'content-security-policy': `script-src 'nonce-${nonce}' 'strict-dynamic'` },
      body: html.replace(/<(script|link)(?![^>]*data-ninelives)/g, `<$1 nonce="${nonce}"`),
    });
  });
}
