/** Records the life of each resource. It notes faults, as React would swallow a throw or retry it. */
export class Ledger {
  all = [];
  faults = [];

  open(name, ...uses) {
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

  constructor(ledger, name, uses) {
    Object.assign(this, { ledger, name, uses });
  }

  get stale() {
    return this.invalidated || this.uses.some(({ stale }) => stale);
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
