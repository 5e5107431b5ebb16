import { newDep, rcDep } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { expect } from 'vitest';
import { component, inject, registry } from './harness.js';

/** A newDep needs something to dispose in order to be a node. */
export const ends = { dispose() {} };

export function chat(roomOptions = {}) {
  const app = component('app', () => ({ socket: rcDep(() => ({})) }));
  const build = () => {
    const { socket } = app();
    const repo = rcDep(() => [socket()]);
    return { repo, model: newDep(() => [repo()], ends) };
  };
  return { app, room: component('room', build, roomOptions) };
}

export function open(name, select) {
  const lifetime = registry.open(name);
  inject(lifetime, select);
  return lifetime;
}

export function find(name, from = registry) {
  const found = inspect(from).nodes.filter((node) => node.name === name);
  expect(found, name).toHaveLength(1);
  return found[0];
}

export const states = (from = registry) =>
  Object.fromEntries(inspect(from).nodes.map(({ name, state }) => [name, state]));

/** The names of each node's holders, sorted. */
export function holders() {
  const { nodes } = inspect(registry);
  const nameOf = (id) => nodes.find((node) => node.id === id).name;
  return Object.fromEntries(nodes.map((node) => [node.name, node.holders.map(nameOf).sort()]));
}
