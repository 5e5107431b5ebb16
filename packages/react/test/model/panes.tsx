import { useInjected, useSuspenseInjected } from '@ninelives/react';
import * as React from 'react';
import { Chat, LazyChat } from '../support/chat.js';
import { isReact19 } from '../support/harness.js';
import { Boundary, Loading, Show, Slow, Throw, useEverywhere, Wait } from '../support/screens.js';

export const broken = new Error('broken');

/** Lasts for as long as a screen is mounted, hidden or not. */
const useMountEffect = isReact19 ? React.useInsertionEffect : React.useEffect;

const screenWith = (useValue) =>
  function Screen({ world, id, expected, children }) {
    const value = useValue(id);
    const [self] = React.useState({});
    if (value.name !== expected) value.ledger.faults.push(`got ${value.name} for ${expected}`);
    useEverywhere(value);
    useMountEffect(() => world.mount(self, value), [world, self, value]);
    return (
      <>
        <Show value={value} />
        {children}
      </>
    );
  };

const screens = {
  room: screenWith((id) => useInjected(Chat, 'room', id)),
  select: screenWith((id) => useInjected(Chat, (chat) => chat.room(id), [{ id }])),
  lazy: screenWith((id) => useInjected(LazyChat, 'room', id)),
  history: screenWith((id) => useSuspenseInjected(Chat, 'history', id)),
};

export const nameOf = ({ kind, id }) => `${kind === 'history' ? kind : 'model'} ${id}`;

/** A part of the page with boundaries of its own. On React 18 it cannot be hidden. */
export function Pane({ world, index }) {
  const [state, setState] = React.useState(world.initial[index]);
  world.setters[index] = setState;
  // React 19 never comes to rest while two boundaries wait for a chunk, so one pane has the only one.
  const Screen = screens[state.kind === 'lazy' && index ? 'room' : state.kind];
  const content = (
    <Boundary>
      <Loading>
        {Screen && (
          <Screen world={world} id={state.id} expected={nameOf(state)}>
            {state.slow && <Slow count={2} />}
            {state.gate && <Wait on={state.gate} />}
            {state.broken && <Throw error={broken} />}
          </Screen>
        )}
      </Loading>
    </Boundary>
  );
  if (!isReact19) return content;
  return <React.Activity mode={state.hidden ? 'hidden' : 'visible'}>{content}</React.Activity>;
}
