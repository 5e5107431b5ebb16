/** State that changes, in the shape that `useSyncExternalStore` takes. */
export class Store<State> {
  private readonly listeners = new Set<() => void>();

  constructor(private state: State) {}

  readonly getSnapshot = (): State => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  protected set(state: State): void {
    this.state = state;
    for (const listener of this.listeners) listener();
  }
}
