import { Injector, Scope } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep, type OpenScope } from '@ninelives/core';
import { ScopeProvider, useInjected } from '@ninelives/react';
import { useState } from 'react';
import { expect, test } from 'vitest';
import { mountApp, until } from './support.js';

const discarded: string[] = [];

class Draft implements Disposable {
  recipient = 'nobody';
  constructor(readonly author: string) {}
  [Symbol.dispose]() {
    if (this.recipient !== 'nobody') discarded.push(this.recipient);
  }
}

const WizardInjector = new Injector<{ draft(): Draft }>('wizard');
const UserScope = new Scope<string>('user');
const WizardScope = new Scope('wizard');

class AppProvider extends ComponentProvider {
  readonly wizard = this.componentWrapper((scope: OpenScope<void>) => ({
    draft: lazyDep(() => new Draft(scope.outer(UserScope))),
  }));
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(WizardInjector, (provider, scope) => provider.wizard(scope), {
  scope: WizardScope,
});

function Wizard({ recipient }: { recipient: string }) {
  return (
    <ScopeProvider scope={WizardScope}>
      <Steps recipient={recipient} />
    </ScopeProvider>
  );
}

/** The step in the middle injects nothing, so only the scope can carry the draft past it. */
function Steps({ recipient }: { recipient: string }) {
  const [step, setStep] = useState(0);
  const next = () => setStep(step + 1);
  if (step === 0) return <Choose recipient={recipient} onDone={next} />;
  return step === 1 ? <button onClick={next}>Accept</button> : <Summary />;
}

function Choose({ recipient, onDone }: { recipient: string; onDone: () => void }) {
  const draft = useInjected(WizardInjector, 'draft');
  function choose() {
    draft.recipient = recipient;
    onDone();
  }
  return <button onClick={choose}>Choose</button>;
}

function Summary() {
  const draft = useInjected(WizardInjector, 'draft');
  return <p>{`${draft.author} to ${draft.recipient}`}</p>;
}

test('each wizard has a draft that all its steps share, and that ends with it', async () => {
  const wizards = (...names: string[]) => (
    <ScopeProvider scope={UserScope} value="me">
      {names.map((name) => (
        <Wizard key={name} recipient={name} />
      ))}
    </ScopeProvider>
  );
  const { render, lines, click } = mountApp(registry, wizards('a', 'b'));
  await until(() => expect(lines()).toEqual(['Choose', 'Choose']));

  click(0);
  click(1);
  await until(() => expect(lines()).toEqual(['Accept', 'Accept']));
  click(1);
  click(0);
  await until(() => expect(lines()).toEqual(['me to a', 'me to b']));
  expect(discarded).toEqual([]);

  render(wizards('b'));
  await until(() => expect(discarded).toEqual(['a']));
  expect(lines()).toEqual(['me to b']);
});
