import type { Rect, Size } from './geometry.js';

const MARGIN = 8;
const MIN_ZOOM = 0.15;
const MAX_ZOOM = 2.5;
/** Any further out, and names are under 10 px. */
const LEGIBLE_ZOOM = 0.84;

/** Puts the point `p` of a layout at `p * zoom + (x, y)` in the frame. */
export interface Camera {
  readonly x: number;
  readonly y: number;
  readonly zoom: number;
}

const clamp = (value: number, min: number, max: number) => Math.max(min, Math.min(max, value));

export function fit(content: Size, frame: Size): Camera {
  const room = (side: keyof Size) => (frame[side] - 2 * MARGIN) / (content[side] || 1);
  const zoom = clamp(Math.min(room('width'), room('height')), MIN_ZOOM, 1);
  const centre = (side: keyof Size) => Math.round((frame[side] - content[side] * zoom) / 2);
  return { x: centre('width'), y: centre('height'), zoom };
}

/** Shows all of the content if it can be read so, and otherwise the middle of its left side. */
export function fitLegibly(content: Size, frame: Size): Camera {
  const whole = fit(content, frame);
  if (whole.zoom >= LEGIBLE_ZOOM) return whole;
  const centre = (side: keyof Size) => Math.round((frame[side] - content[side] * LEGIBLE_ZOOM) / 2);
  return { x: Math.max(MARGIN, centre('width')), y: centre('height'), zoom: LEGIBLE_ZOOM };
}

export function pan({ x, y, zoom }: Camera, dx: number, dy: number): Camera {
  return { x: x + dx, y: y + dy, zoom };
}

/** Zooms, and keeps what is at the point `(x, y)` of the frame in its place. */
export function zoomAt(camera: Camera, factor: number, x: number, y: number): Camera {
  const zoom = clamp(camera.zoom * factor, MIN_ZOOM, MAX_ZOOM);
  const change = zoom / camera.zoom;
  return { x: x - (x - camera.x) * change, y: y - (y - camera.y) * change, zoom };
}

/** Pans just enough to show `rect`. If that is in the frame already, returns the same camera. */
export function reveal(camera: Camera, rect: Rect, frame: Size): Camera {
  const shift = (axis: 'x' | 'y', side: keyof Size) => {
    const start = camera[axis] + rect[axis] * camera.zoom;
    const end = start + rect[side] * camera.zoom;
    if (start < 0) return MARGIN - start;
    return end > frame[side] ? frame[side] - MARGIN - end : 0;
  };
  const [dx, dy] = [shift('x', 'width'), shift('y', 'height')];
  return dx || dy ? pan(camera, dx, dy) : camera;
}
