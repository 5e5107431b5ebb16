import { useState } from 'react';

const STORAGE_KEY = 'ninelives-devtools';

export interface Dock {
  readonly open: boolean;
  readonly height: number;
}

/** Whether the panel is open, and how tall. The tab remembers what the user has changed. */
export function useDock(defaultOpen: boolean): [Dock, (change: Partial<Dock>) => void] {
  const [chosen, choose] = useState(recall);
  const dock = {
    open: typeof chosen.open === 'boolean' ? chosen.open : defaultOpen,
    height: Number(chosen.height) || Math.min(420, Math.round(innerHeight * 0.45)),
  };

  function change(part: Partial<Dock>) {
    const next = { ...chosen, ...part };
    choose(next);
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify(next));
    } catch {
      // Storage may be blocked or full. The choice then lasts until the next page load.
    }
  }
  return [dock, change];
}

function recall(): Partial<Dock> {
  try {
    return { ...JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '{}') };
  } catch {
    return {};
  }
}
