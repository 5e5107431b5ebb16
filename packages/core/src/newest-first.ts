// A binary heap in an array, with the newest item on top.

interface Dated {
  born: number;
}

export function push<T extends Dated>(heap: T[], item: T): void {
  let at = heap.length;
  for (let above; at && heap[(above = (at - 1) >> 1)]!.born < item.born; at = above) {
    heap[at] = heap[above]!;
  }
  heap[at] = item;
}

export function pop<T extends Dated>(heap: T[]): T | undefined {
  const last = heap.pop();
  if (!heap.length) return last;
  const top = heap[0];
  let at = 0;
  for (let below; (below = 2 * at + 1) < heap.length; at = below) {
    if (below + 1 < heap.length && heap[below + 1]!.born > heap[below]!.born) below++;
    if (heap[below]!.born < last!.born) break;
    heap[at] = heap[below]!;
  }
  heap[at] = last!;
  return top;
}
