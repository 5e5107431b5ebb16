/**
 * Makes a dynamic import worth trying again. Older browsers, such as Chromium 150, remember that an
 * address has failed until the page is reloaded, so each retry asks for the chunk under a new one.
 */
export function retryable<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let failed: URL | undefined;
  let retries = 0;

  function loadAgain(address: URL): Promise<Module> {
    address.searchParams.set('retry', String(++retries));
    return import(/* @vite-ignore */ address.href) as Promise<Module>;
  }

  return async () => {
    try {
      return await (failed ? loadAgain(failed) : load());
    } catch (error) {
      failed ??= addressIn(error);
      throw error;
    }
  };
}

/** Only the browser's message says where the bundler has put the chunk. Safari's does not. */
function addressIn(error: unknown): URL | undefined {
  const address = /dynamically imported module: (\S+)$/.exec(String(error))?.[1];
  return address?.startsWith(`${location.origin}/`) ? new URL(address) : undefined;
}
