/** How the binding's tests name the modes that they run in. */
const MODE = /on the real scheduler|under act|(, )?(in|without) StrictMode/g;

/**
 * A test in a further mode seldom catches what it missed in the first, but those modes are most of
 * a survivor's time. So each mutant gets this share of the suite's time for them, the quickest first.
 */
const SHARE_FOR_REPEATS = process.env.EVERY_MODE ? Infinity : 0.1;

/** Puts first the tests that are likeliest to catch a mutant for the time that they take. */
export class Order {
  /** For each source file, the tests that have caught its mutants, the latest first. */
  killers = new Map();

  constructor(tests) {
    const seen = new Set();
    for (const test of tests) {
      const title = test.name.replace(MODE, '');
      test.isRepeat = seen.has(title);
      seen.add(title);
    }
    const weight = ({ ms, isRepeat }) => (isRepeat ? 5 * ms : ms);
    this.tests = tests.toSorted((a, b) => weight(a) - weight(b));
    this.timeForRepeats = SHARE_FOR_REPEATS * tests.reduce((sum, { ms }) => sum + ms, 0);
  }

  /** `names` are those of the tests that reach the mutant. Without them, all may. */
  testsFor({ fileName }, names) {
    const reaching = new Set(names ?? this.tests.map(({ name }) => name));
    const reaches = ({ name }) => reaching.has(name);
    const chosen = new Set(this.killers.get(fileName)?.filter(reaches));
    let timeLeft = this.timeForRepeats;
    for (const test of this.tests.filter(reaches)) {
      if (test.isRepeat) timeLeft -= test.ms;
      if (!test.isRepeat || timeLeft >= 0) chosen.add(test);
    }
    return [...chosen];
  }

  noteKill({ fileName }, test) {
    this.killers.set(fileName, [...new Set([test, ...(this.killers.get(fileName) ?? [])])]);
  }
}
