import { toMermaid, type Snapshot } from '@ninelives/core/inspect';
import { useEffect, useState } from 'react';

const CONFIRM_FOR = 2000;

const selectAll = (field: HTMLTextAreaElement | null) => {
  field?.focus();
  field?.select();
};

/** Where there is no clipboard, as on a page served by plain HTTP, it offers the text instead. */
export function CopyButton({ nodes }: Snapshot) {
  const [outcome, setOutcome] = useState<{ text: string; copied: boolean }>();

  useEffect(() => {
    if (!outcome?.copied) return;
    const timer = setTimeout(() => setOutcome(undefined), CONFIRM_FOR);
    return () => clearTimeout(timer);
  }, [outcome]);

  async function copy() {
    const text = toMermaid({ nodes });
    try {
      await navigator.clipboard.writeText(text);
      setOutcome({ text, copied: true });
    } catch {
      setOutcome({ text, copied: false });
    }
  }

  return (
    <div className="copy">
      <button onClick={copy}>Copy as Mermaid</button>
      <span aria-live="polite">{outcome?.copied && <span className="popup">Copied</span>}</span>
      {outcome && !outcome.copied && (
        <label className="popup">
          The clipboard is not available. Copy from here:
          <textarea
            ref={selectAll}
            readOnly
            value={outcome.text}
            onBlur={() => setOutcome(undefined)}
          />
        </label>
      )}
    </div>
  );
}
