import { startTimer, type Timer } from '../values/timers.js';

/** A timer that can be brought forward, but not put off. */
export class Alarm {
  private timers: Timer[] = [];
  private shortest = Infinity;

  get isSet(): boolean {
    return this.timers.length > 0;
  }

  within(delay: number, work: () => void): void {
    if (delay >= this.shortest) return;
    this.shortest = delay;
    const ring = () => {
      this.cancel();
      work();
    };
    this.timers.push(startTimer(ring, delay));
  }

  cancel(): void {
    if (!this.isSet) return;
    this.timers.splice(0).forEach(clearTimeout);
    this.shortest = Infinity;
  }
}
