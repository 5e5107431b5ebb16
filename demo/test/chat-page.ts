import { expect, type Locator, type Page } from '@playwright/test';
import type { Hub } from '../server/hub.ts';

/** The devtools panel, in the production build. */
export const PANEL_CHUNK = '**/assets/production-*.js';

/** The demo as its user works it, and as its server sees it. */
export class ChatPage {
  constructor(
    private readonly page: Page,
    private readonly hub: Hub,
  ) {}

  link(name: string) {
    return this.page.getByRole('link', { name, exact: true });
  }

  button(name: string, within: Page | Locator = this.page) {
    return within.getByRole('button', { name, exact: true });
  }

  messages(within: Page | Locator = this.page) {
    return within.getByRole('log').getByRole('paragraph');
  }

  /** Loads the page at a room, and waits until that is live. */
  async start(room = 'general') {
    await this.page.goto(`/rooms/${room}`);
    await this.expectRoom(room);
    await this.expectOpen({ sockets: 1, subscriptions: 1 });
  }

  async signIn(name: string) {
    await this.page.getByLabel('Your name').fill(name);
    await this.button('Sign in').click();
    await expect(this.button('Sign out')).toBeVisible();
  }

  async signOut() {
    await this.button('Sign out').click();
    await expect(this.page.getByLabel('Your name')).toBeFocused();
  }

  /** Gives all the text that the app has shown from now on, after each change to the page. */
  async record() {
    const seen = await this.page.evaluateHandle(() => {
      const texts: string[] = [];
      const observer = new MutationObserver(() => texts.push(document.body.textContent));
      observer.observe(document.body, { childList: true, characterData: true, subtree: true });
      return texts;
    });
    return async () => (await seen.jsonValue()).join('\n');
  }

  /** Stops the page's timers until `page.clock` runs them. Install that before the page loads. */
  async stopClock() {
    const { clock } = this.page;
    const now = await this.page.evaluate(() => Date.now());
    // `pauseAt` refuses a time that has passed, so the date stands still until it is called.
    await clock.setFixedTime(now);
    await clock.pauseAt(now);
    await clock.setSystemTime(now);
  }

  async enter(room: string) {
    await this.link(room).click();
    await this.expectRoom(room);
  }

  async openSettings() {
    await this.link('Settings').click();
    await expect(this.page.getByLabel('Display name')).toBeVisible();
  }

  async say(text: string, within: Page | Locator = this.page) {
    await within.getByRole('textbox').fill(text);
    await within.getByRole('button', { name: 'Send' }).click();
  }

  /** Proves that the room on screen is live, and that the server has read all earlier frames. */
  async roundTrip(text: string, within: Page | Locator = this.page) {
    await this.say(text, within);
    await expect(this.messages(within).last()).toHaveText(text);
  }

  expectRoom(room: string) {
    return expect(this.page.getByRole('log', { name: `Messages in #${room}` })).toBeVisible();
  }

  /** Waits until the picture of this fake camera is playing. */
  async expectCamera(index: number) {
    await expect(this.page.getByRole('status')).toHaveText(`fake_device_${index} is on.`);
    const video = this.page.getByLabel('Your picture');
    await expect(video).not.toHaveJSProperty('currentTime', 0);
  }

  /** The browser refuses all that is not granted, and stops a camera that is on. */
  async refuseCamera() {
    await this.page.context().clearPermissions();
    await this.page.context().grantPermissions([]);
  }

  expectOpen(counts: Hub['open']) {
    return expect.poll(() => this.hub.open, { intervals: [20] }).toEqual(counts);
  }
}

/** Keeps matching requests waiting, until the returned function is called. */
export async function holdRequests(page: Page, url: string | RegExp) {
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(url, (route) => released.then(() => route.continue()));
  return release;
}
