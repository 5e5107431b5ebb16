/** A dep or a component, as warnings see it. */
export interface Subject {
  name(): string;
  /** What is the same for all keys: the wrapper, and for a dep its place in the builder. */
  readonly wrapper: object;
  readonly ordinal: number;
}

const warned = /* @__PURE__ */ new WeakMap<object, Set<string>>();

/** Warns once for each declaration, however many keys and instances it has. */
export function warnOnce(subject: Subject, topic: string, message: () => string): void {
  const topics = warned.get(subject.wrapper) ?? new Set();
  const id = `${subject.ordinal} ${topic}`;
  if (topics.has(id)) return;
  warned.set(subject.wrapper, topics.add(id));
  console.warn(`Ninelives: ${message()}`);
}
