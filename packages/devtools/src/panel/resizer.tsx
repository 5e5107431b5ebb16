import type { KeyboardEvent, PointerEvent } from 'react';
import { ARROW_KEYS } from '../layout/directions.js';

const MIN_HEIGHT = 160;
const STEP = 40;

/** The top edge of the panel, to drag or to move with the arrow keys. */
export function Resizer({ height, onResize }: { height: number; onResize(height: number): void }) {
  const max = Math.round(innerHeight * 0.9);
  const resize = (to: number) => onResize(Math.round(Math.max(MIN_HEIGHT, Math.min(max, to))));

  function onPointerMove({ currentTarget, pointerId, clientY }: PointerEvent) {
    if (currentTarget.hasPointerCapture(pointerId)) resize(innerHeight - clientY);
  }

  function onKeyDown(event: KeyboardEvent) {
    const dy = ARROW_KEYS[event.key]?.[1];
    if (!dy) return;
    event.preventDefault();
    resize(height - dy * STEP);
  }

  return (
    <div
      className="resizer"
      role="separator"
      aria-label="Panel height"
      aria-valuemin={MIN_HEIGHT}
      aria-valuemax={max}
      aria-valuenow={Math.min(height, max)}
      tabIndex={0}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={onPointerMove}
      onKeyDown={onKeyDown}
    />
  );
}
