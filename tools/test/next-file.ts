// Runs before each file in a process that files share, and undoes what the last one may have left.
import { vi } from 'vitest';

vi.resetModules();
vi.restoreAllMocks();
vi.useRealTimers();
vi.unstubAllEnvs();
vi.unstubAllGlobals();
Reflect.deleteProperty(globalThis, 'IS_REACT_ACT_ENVIRONMENT');

if (typeof document !== 'undefined') {
  document.body.replaceChildren();
  history.replaceState(null, '', '/');
  localStorage.clear();
  sessionStorage.clear();
}
