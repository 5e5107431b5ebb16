/** Most of a run goes on the survivors. So each mutant gets this share of the whole suite's time. */
const SHARE = Number(process.env.SHARE ?? 0.05);
if (!(SHARE > 0)) throw new Error('Set SHARE to a number above 0. With 1, every test runs.');

/** A test seldom catches in a further mode, or with a further hook, what it missed in the first. */
const COST_OF_REPEAT = 10;

/** Chooses the tests that are likeliest to catch a mutant for the time that they take. */
export class Order {
  /** For each source file, the tests that have caught its mutants, the latest first. */
  killers = new Map();

  constructor(tests) {
    this.timeForEach = SHARE * tests.reduce((sum, { ms }) => sum + ms, 0);
  }

  choose({ fileName }, tests) {
    const chosen = new Set(this.killers.get(fileName)?.filter((test) => tests.includes(test)));
    let timeLeft = this.timeForEach;
    for (const test of cheapestFirst(tests)) {
      if (timeLeft < 0) break;
      chosen.add(test);
      timeLeft -= test.ms;
    }
    return [...chosen];
  }

  noteKill({ fileName }, test) {
    this.killers.set(fileName, [...new Set([test, ...(this.killers.get(fileName) ?? [])])]);
  }
}

function cheapestFirst(tests) {
  const repeats = new Map();
  const costs = new Map();
  for (const test of tests) {
    const title = `${test.suite} ${test.file} ${test.name.split(' > ').at(-1)}`;
    const count = repeats.get(title) ?? 0;
    repeats.set(title, count + 1);
    costs.set(test, test.ms * (1 + COST_OF_REPEAT * count));
  }
  return tests.toSorted((a, b) => costs.get(a) - costs.get(b));
}
