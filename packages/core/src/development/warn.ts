/** A dep or a component, as warnings see it. */
export interface Subject {
  name(): string;
  /** What is the same for all keys: the wrapper, and for a dep its place in the builder. */
  readonly wrapper: object;
  readonly ordinal: number;
}

interface Declaration {
  /** The topics that it has been warned of. */
  readonly warned: Set<string>;
}

const declarations = /* @__PURE__ */ new WeakMap<object, Declaration[]>();

/** The same object for all keys and instances of a subject. It keeps none of them in memory. */
export function declarationOf({ wrapper, ordinal }: Subject): Declaration {
  const byOrdinal = declarations.get(wrapper) ?? [];
  declarations.set(wrapper, byOrdinal);
  return (byOrdinal[ordinal] ??= { warned: new Set() });
}

/** Warns once for each declaration, however many keys and instances it has. */
export function warnOnce(subject: Subject, topic: string, message: () => string): void {
  const { warned } = declarationOf(subject);
  if (warned.has(topic)) return;
  warned.add(topic);
  console.warn(`Ninelives: ${message()}`);
}
