/*
 * What React Native's Hermes and its host have, and the old command-line Hermes lacks. That one's
 * timers ignore their delays, so these keep a clock of their own, which jumps to the next one due.
 * Nothing here defines a dispose symbol.
 */
(() => {
  Object.defineProperty(Array.prototype, 'at', {
    value(index) {
      return this[index < 0 ? this.length + index : index];
    },
  });

  const nextTurn = setTimeout;
  const timers = new Map();
  let lastId = 0;
  let now = 0;

  function runEarliest() {
    const [earliest] = [...timers.values()].sort((a, b) => a.due - b.due || a.id - b.id);
    if (!earliest) return;
    timers.delete(earliest.id);
    now = earliest.due;
    earliest.work();
  }

  globalThis.nativePerformanceNow = () => now;
  globalThis.clearTimeout = (id) => timers.delete(id);
  globalThis.setTimeout = (work, delay = 0) => {
    const id = ++lastId;
    timers.set(id, { id, work, due: now + delay });
    nextTurn(runEarliest);
    return id;
  };
})();
