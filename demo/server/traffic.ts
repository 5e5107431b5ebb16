/** How many of the latest requests and frames are remembered. */
const KEPT = 1000;

/** All that has reached the server in a user's name, over HTTP or a socket. */
export class Traffic {
  private readonly latest: { user: string; what: string }[] = [];

  note(user: string, what: string): void {
    if (this.latest.push({ user, what }) > KEPT) this.latest.shift();
  }

  from(user: string): string[] {
    return this.latest.filter((entry) => entry.user === user).map(({ what }) => what);
  }
}
