import { inspect, toMermaid } from '@ninelives/core/inspect';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { codeOf, registry } from './harness.js';
import { chat, find, open } from './inspect-support.js';

const diagram = (name, rest = {}) =>
  toMermaid({ nodes: [{ id: 1, kind: 'rcDep', name, state: 'live', holders: [], ...rest }] });

const labelOf = (name) => /^flowchart LR\n {2}n1\["(.*)<br>rcDep"\]\n$/.exec(diagram(name))[1];

describe('toMermaid', () => {
  it('draws a shape for each node and an arrow for each hold, also from stored JSON', () => {
    const { app } = chat();
    open('screen', () => app().socket());
    const [screen, home, socket] = ['screen', 'app', 'app.socket'].map((name) => find(name).id);
    expect(toMermaid(JSON.parse(JSON.stringify(inspect(registry)))).split(/\n */)).toEqual([
      'flowchart LR',
      `n${screen}(["screen<br>lifetime"])`,
      `n${home}[["app<br>component"]]`,
      `n${socket}["app.socket<br>rcDep"]`,
      `n${screen} --> n${home}`,
      `n${screen} --> n${socket}`,
      '',
    ]);
  });

  it('notes any state but live', () => {
    expect(diagram('a', { state: 'idle' })).toContain('rcDep, idle"');
    expect(diagram('a', { uncommitted: true })).toContain('rcDep, uncommitted"');
  });

  it('notes who has an exclusive name and who waits for it, as text', () => {
    const turn = (name, state) => diagram('a', { exclusive: [{ name, state }] });
    expect(turn('camera', 'has')).toContain('rcDep, has camera"');
    expect(turn('"<b>', 'waits')).toContain('rcDep, waits for #quot;#60;b#62;"');
  });

  // Mermaid 11.17 renders each of these labels as the text on its left.
  it.each([
    ['room("a").repo', 'room(#quot;a#quot;).repo'],
    ['a"] --> x["b', 'a#quot;#93; #45;#45;#62; x#91;#quot;b'],
    ['<b>bold</b>', '#60;b#62;bold#60;#47;b#62;'],
    ['`*md*`', '#96;#42;md#42;#96;'],
    ['%% c', '#37;#37; c'],
    ['direction TB', 'direction#32;TB'],
    ['1. one', '#49;. one'],
    ['www.example.com', 'www#46;example.com'],
    ['$$x$$', '#36;#8288;#36;x#36;#8288;#36;'],
    ['fa:fa-user', 'fa#58;#8288;fa#45;user'],
    ['back\\nslash', 'back#92;#8288;nslash'],
    ['日本語 🐈', '日本語 #128008;'],
  ])('keeps %s as text', (name, label) => {
    expect(labelOf(name)).toBe(label);
  });

  it('loses no character of any name', () => {
    const decode = (label) =>
      label.replace(/#(quot|\d+);/g, (_, code) => (+code >= 0 ? String.fromCodePoint(code) : '"'));
    const visible = (text) => text.replaceAll('\u2060', '');
    fc.assert(
      fc.property(fc.oneof(fc.string(), fc.string({ unit: 'binary' })), (name) => {
        expect(labelOf(name)).not.toMatch(/["<>`%\n]/);
        expect(visible(decode(labelOf(name)))).toBe(visible(name));
      }),
      { seed: 1 },
    );
  });

  it('refuses what is no snapshot', () => {
    for (const value of [undefined, registry]) {
      expect(codeOf(() => toMermaid(value))).toBe('BAD_ARGUMENT');
    }
  });
});
