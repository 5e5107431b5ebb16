// The examples of docs/scopes.md, which shows excerpts of this file.
import { Injector, Scope } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep, type OpenScope } from '@ninelives/core';
import { ScopeProvider, useInjected } from '@ninelives/react';
import { act } from '@testing-library/react';
import { beforeEach, expect, test } from 'vitest';
import { pageText, serviceIn, show } from './support.js';

const log: string[] = [];
beforeEach(() => void log.splice(0));
class Board extends serviceIn(log) {}
class Draft extends serviceIn(log) {}

const OrgScope = new Scope<string>('org');
const ProjectScope = new Scope<string>('project');
const WizardScope = new Scope('wizard');
const BoardInjector = new Injector<{ board(): Board }>('board');
const WizardInjector = new Injector<{ draft(): Draft }>('wizard');

class AppProvider extends ComponentProvider {
  readonly project = this.componentWrapper(({ org, id }: { org: string; id: string }) => ({
    board: lazyDep(() => new Board(org, id)),
  }));

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- It gives the key its type.
  readonly wizard = this.componentWrapper((_scope: OpenScope<void>) => ({
    draft: lazyDep(() => new Draft()),
  }));
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(
  BoardInjector,
  (provider, { key, outer }) => provider.project({ org: outer(OrgScope), id: key }),
  { scope: ProjectScope },
);
registry.register(WizardInjector, (provider, scope) => provider.wizard(scope), {
  scope: WizardScope,
});

const BoardScreen = () => `(${useInjected(BoardInjector, 'board').title})`;
const Step = () => useInjected(WizardInjector, 'draft').title;
const Steps = () => [<Step key={1} />, <Step key={2} />];

function Roadmap({ org }: { org: string }) {
  return (
    <ScopeProvider scope={OrgScope} value={org}>
      <ScopeProvider scope={ProjectScope} value="roadmap">
        <BoardScreen />
      </ScopeProvider>
    </ScopeProvider>
  );
}

const Wizard = () => (
  <ScopeProvider scope={WizardScope} fallback="Loading…">
    <Steps />
  </ScopeProvider>
);

test('each org has a roadmap of its own, which equal scopes share', () => {
  show(
    registry,
    ['x', 'y', 'x'].map((org, index) => <Roadmap key={index} org={org} />),
  );
  expect(pageText()).toBe('(x roadmap)(y roadmap)(x roadmap)');
  expect(log).toEqual(['open x roadmap', 'open y roadmap']);
});

test("each wizard's steps share a draft, which ends with it", async () => {
  const openDrafts = () => log.reduce((sum, line) => sum + (line.startsWith('open') ? 1 : -1), 0);
  const { rerender } = show(registry, [<Wizard key={1} />, <Wizard key={2} />]);
  await act(async () => {});
  expect(openDrafts()).toBe(2);
  await act(async () => rerender([<Wizard key={2} />]));
  expect(openDrafts()).toBe(1);
});
