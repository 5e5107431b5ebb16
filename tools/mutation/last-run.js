import { existsSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';

const ROOT = join(import.meta.dirname, '../..');

const fileOf = (testName) => testName.split(' > ')[0];

/** What the last report says of each mutant. It only chooses tests: no result is taken from here. */
export class LastRun {
  constructor(name) {
    const path = join(ROOT, `reports/mutation/${name}.json`);
    const report = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {};
    const tests = Object.values(report.testFiles ?? {}).flatMap(({ tests }) => tests);
    this.files = report.files ?? {};
    this.namesById = new Map(tests.map(({ id, name }) => [id, name]));
    this.names = new Set(this.namesById.values());
  }

  /** The one among `tests` that caught `mutant`, and those of its file, in case it has been split or renamed. */
  catchersOf(mutant, tests) {
    const { status, killedBy, statusReason } = this.resultOf(mutant) ?? {};
    const caughtBy = status === 'Timeout' ? statusReason : this.namesById.get(killedBy?.[0]);
    const neighbours = tests.filter(({ name }) => caughtBy && fileOf(name) === fileOf(caughtBy));
    const isCatcher = ({ name }) => name === caughtBy || caughtBy.startsWith(`${name}: `);
    return { catchers: neighbours.filter(isCatcher), neighbours };
  }

  /** With NEW_TESTS, a survivor meets only the tests whose names are new. */
  worthTrying(mutant, tests) {
    if (!process.env.NEW_TESTS || this.resultOf(mutant)?.status !== 'Survived') return tests;
    return tests.filter(({ name }) => !this.names.has(name));
  }

  resultOf({ fileName, location, replacement }) {
    // A report counts lines and columns from 1, and a runner from 0.
    const isAt = (reported, { line, column }) =>
      reported.line === line + 1 && reported.column === column + 1;
    return this.files[relative(ROOT, fileName).replaceAll('\\', '/')]?.mutants.find(
      (each) =>
        each.replacement === replacement &&
        isAt(each.location.start, location.start) &&
        isAt(each.location.end, location.end),
    );
  }
}
