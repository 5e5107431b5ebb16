import { useEffect, useRef, useState } from 'react';
import type { FocusEvent, KeyboardEvent, PointerEvent, ReactNode } from 'react';
import { fit, fitLegibly, pan, reveal, zoomAt, type Camera } from '../layout/camera.js';
import { ARROW_KEYS } from '../layout/directions.js';
import type { Size } from '../layout/geometry.js';
import type { Layout } from '../layout/layout.js';

const ZOOM_STEP = 1.25;
const PAN_STEP = 60;
/** The strip at the right that the zoom buttons take. */
const BUTTONS_WIDTH = 32;

/** Where the user has put the camera, or a rule that follows the layout. */
type Choice = Camera | ((content: Size, frame: Size) => Camera);

const aim = (choice: Choice, content: Size, frame: Size) =>
  typeof choice === 'function' ? choice(content, frame) : choice;

interface Props {
  layout: Layout;
  /** The id of a box. */
  selected: string | undefined;
  children: ReactNode;
}

/** Pans and zooms its children. Until the user does either, it shows as much as can be read. */
export function Viewport({ layout, selected, children }: Props) {
  const frameRef = useRef<HTMLDivElement>(null);
  const grip = useRef<{ x: number; y: number; camera: Camera }>(undefined);
  const [frame, setFrame] = useState<Size>({ width: 0, height: 0 });
  const [chosen, choose] = useState<Choice>(() => fitLegibly);
  const camera = aim(chosen, layout, frame);

  // A node that is picked by its name may be out of view.
  const [revealed, setRevealed] = useState(selected);
  if (revealed !== selected) {
    setRevealed(selected);
    bringIntoView(selected);
  }

  function bringIntoView(id: string | undefined) {
    const rect = layout.rects.get(id!);
    const moved = rect && reveal(camera, rect, frame);
    if (moved && moved !== camera) choose(moved);
  }

  useEffect(() => {
    if (typeof ResizeObserver === 'undefined') return; // An app's tests may run in jsdom.
    const observer = new ResizeObserver(([entry]) => {
      const { width, height } = entry!.contentRect;
      setFrame({ width: width - BUTTONS_WIDTH, height });
    });
    observer.observe(frameRef.current!);
    return () => observer.disconnect();
  }, []);

  // React's own wheel listener is passive, and could not keep the page from scrolling.
  useEffect(() => {
    const element = frameRef.current!;
    const onWheel = (event: WheelEvent) => {
      event.preventDefault();
      const { left, top } = element.getBoundingClientRect();
      const pinchOrLines = event.ctrlKey || event.deltaMode;
      const factor =
        2 ** (-Math.max(-1, Math.min(1, event.deltaY / (pinchOrLines ? 25 : 150))) / 2);
      const [x, y] = [event.clientX - left, event.clientY - top];
      choose((latest: Choice) =>
        pan(zoomAt(aim(latest, layout, frame), factor, x, y), -event.deltaX, 0),
      );
    };
    element.addEventListener('wheel', onWheel, { passive: false });
    return () => element.removeEventListener('wheel', onWheel);
  }, [layout, frame]);

  const zoom = (factor: number) =>
    choose(zoomAt(camera, factor, frame.width / 2, frame.height / 2));

  const showAll = () => choose(() => fit);

  function onPointerDown(event: PointerEvent) {
    if (event.button || (event.target as Element).closest('button')) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    grip.current = { x: event.clientX, y: event.clientY, camera };
  }

  function onPointerMove({ clientX, clientY }: PointerEvent) {
    const start = grip.current;
    if (start) choose(pan(start.camera, clientX - start.x, clientY - start.y));
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = event.shiftKey && ARROW_KEYS[event.key];
    if (direction) choose(pan(camera, -direction[0] * PAN_STEP, -direction[1] * PAN_STEP));
    else if (event.key === '+' || event.key === '=') zoom(ZOOM_STEP);
    else if (event.key === '-') zoom(1 / ZOOM_STEP);
    else if (event.key === '0') showAll();
    else return;
    event.preventDefault();
  }

  function onFocus({ target }: FocusEvent<HTMLElement>) {
    if (target.matches(':focus-visible')) bringIntoView(target.dataset.box);
  }

  return (
    <div
      ref={frameRef}
      className="viewport"
      role="group"
      aria-label="Graph"
      tabIndex={-1}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onLostPointerCapture={() => (grip.current = undefined)}
      onKeyDown={onKeyDown}
      onFocus={onFocus}
    >
      <div
        className="scene"
        style={{ transform: `translate(${camera.x}px, ${camera.y}px) scale(${camera.zoom})` }}
      >
        {children}
      </div>
      <div className="zoom">
        <button aria-label="Zoom out" title="Zoom out (-)" onClick={() => zoom(1 / ZOOM_STEP)}>
          −
        </button>
        <button aria-label="Zoom in" title="Zoom in (+)" onClick={() => zoom(ZOOM_STEP)}>
          +
        </button>
        <button title="Show everything (0)" onClick={showAll}>
          Fit
        </button>
      </div>
    </div>
  );
}
