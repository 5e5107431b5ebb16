// @vitest-environment jsdom
import { Injector } from '@ninelives/api';
import { rcDep } from '@ninelives/core';
import { expect, test, vi } from 'vitest';
import { component, registry } from './harness.js';
import { alive, built, make } from './ledger.js';

test('a custom element holds its services while it is in the document', () => {
  const Rooms = new Injector<{ repo(id: string): { name: string } }>('rooms');
  const room = component('room', (id: string) => ({ repo: rcDep(() => make(`room ${id}`)) }));
  registry.register(Rooms, () => ({ repo: (id) => room(id).repo() }));
  const onOnline = vi.fn();

  class RoomTitle extends HTMLElement {
    private connection?: AbortController;

    connectedCallback() {
      this.connection = new AbortController();
      const lifetime = registry.open('room-title', { signal: this.connection.signal });
      this.textContent = Rooms.injectWith(lifetime, (rooms) => rooms.repo(this.title)).name;
      window.addEventListener('online', () => onOnline(), { signal: lifetime.signal });
    }

    disconnectedCallback() {
      this.connection?.abort();
    }
  }
  customElements.define('room-title', RoomTitle);

  document.body.innerHTML = '<room-title title="a"></room-title>'.repeat(2);
  const [first, second] = document.body.children;
  expect([first.textContent, built()]).toEqual(['room a', ['room a']]);

  first.remove();
  window.dispatchEvent(new Event('online'));
  expect(onOnline).toHaveBeenCalledTimes(1);
  expect(alive()).toEqual(['room a']);

  second.remove();
  expect(alive()).toEqual([]);

  document.body.append(first);
  expect(alive()).toEqual(['room a']);
});
