/** Records the life of each resource. It notes faults, as React would swallow a throw or retry it. */
export class Ledger {
  all = [];
  faults = [];
  /** The names of the deps that a refresh has been asked for. */
  refreshed = new Set();

  open(name, ...uses) {
    const before = [...this.all];
    const resource = this.openLate(name, ...uses);
    for (const earlier of before) earlier.superseded ||= resource.mayReplace(earlier);
    return resource;
  }

  /** For a load that has been aborted, whose value replaces nothing. */
  openLate(name, ...uses) {
    const resource = new Resource(this, name, uses);
    this.all.push(resource);
    resource.use('its factory');
    return resource;
  }

  /** The sorted names of what is not disposed. */
  alive() {
    return this.all.flatMap(({ name, disposed }) => (disposed ? [] : name)).sort();
  }

  markStale(name) {
    for (const resource of this.all) resource.invalidated ||= resource.name === name;
  }

  built(name) {
    return this.all.filter((resource) => resource.name === name).length;
  }
}

class Resource {
  disposed = false;
  invalidated = false;
  superseded = false;

  constructor(ledger, name, uses) {
    Object.assign(this, { ledger, name, uses });
  }

  get wrong() {
    return this.invalidated || this.uses.some(({ wrong }) => wrong);
  }

  /** The members of a room are a shared async dep, at which the staleness of a refresh stops. */
  get stale() {
    const isSpared = this.name.startsWith('members');
    return this.wrong || this.superseded || (!isSpared && this.uses.some(({ stale }) => stale));
  }

  /** Whether a refresh, of this dep or of what it is built from, could have it replace `earlier`. */
  mayReplace(earlier) {
    const { name, ledger } = this;
    const isSetOff = name.startsWith('members') && earlier.uses.some(({ stale }) => stale);
    return earlier.name === name && !this.wrong && (ledger.refreshed.has(name) || isSetOff);
  }

  use(user) {
    if (this.disposed) this.ledger.faults.push(`${this.name} was disposed before ${user}`);
    for (const used of this.uses) used.use(user);
    return this.name;
  }

  [Symbol.dispose]() {
    this.use(`the disposer of ${this.name}`);
    this.disposed = true;
  }
}
