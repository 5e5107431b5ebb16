import {
  ScopeProvider,
  useInjected,
  useInjectedCallback,
  useInjectedState,
  useSuspenseInjected,
} from '@ninelives/react';
import * as React from 'react';
import { Chat, DraftChat, DraftScope, LazyChat, RoomScope, ScopedChat } from '../support/chat.js';
import { isReact19 } from '../support/harness.js';
import { Boundary, Loading, Show, Slow, Throw, useEverywhere, Wait } from '../support/screens.js';

export const broken = new Error('broken');

/** Lasts for as long as a screen is mounted, hidden or not. */
const useMountEffect = isReact19 ? React.useInsertionEffect : React.useEffect;

const screenWith = (useValue) =>
  function Screen({ world, state, children }) {
    const [self] = React.useState({});
    world.beginRender(self, state);
    const value = useValue(state.id, state);
    // A select function follows every scope around it.
    const scope = state.kind === 'select' && state.scope;
    world.render(self, value, nameOf(state), state.kind);
    useEverywhere(value);
    React.useInsertionEffect(() => world.commit(self, value, scope), [world, self, value, scope]);
    useMountEffect(() => world.mount(self, value), [world, self, value]);
    return (
      <>
        <Show value={value} />
        {children}
      </>
    );
  };

const Value = screenWith((_, state) => state.value);

/** It shows a screen of its own for the value, once there is one. */
const stateScreen = (method) =>
  function StateScreen({ world, state, children }) {
    const { status, value, retry } = useInjectedState(Chat, method, state.id);
    React.useInsertionEffect(() => void world.retries.add(retry), [world, retry]);
    useMountEffect(() => world.mountState(state), [world, state]);
    if (!value) return <i>{status}</i>;
    return <Value world={world} state={{ ...state, value }} children={children} />;
  };

const screens = {
  roomState: stateScreen('room'),
  membersState: stateScreen('members'),
  cameraState: stateScreen('camera'),
  room: screenWith((id) => useInjected(Chat, 'room', id)),
  select: screenWith((id) => useInjected(Chat, (chat) => chat.room(id), [{ id }])),
  lazy: screenWith((id) => useInjected(LazyChat, 'room', id)),
  history: screenWith((id) => useSuspenseInjected(Chat, 'history', id)),
  members: screenWith((id) => useSuspenseInjected(Chat, 'members', id)),
  scopedRoom: screenWith(() => useInjected(ScopedChat, 'room')),
  scopedHistory: screenWith(() => useSuspenseInjected(ScopedChat, 'history')),
  draftHistory: screenWith(() => useSuspenseInjected(DraftChat, 'history')),
};

/** The room that a pane asks for. Drafts are numbered as they come, which the model leaves open. */
export function roomOf({ kind, id, scope }) {
  if (kind === 'draftHistory') return 'draft';
  return kind.startsWith('scoped') ? scope : id;
}

export const nameOf = (state) =>
  `${/history|members|camera/.exec(state.kind.toLowerCase()) ?? 'model'} ${roomOf(state)}`;

export const withoutNumbers = (text) => text.replaceAll(/\d+/g, '');

/** A part of the page with boundaries and a scope of its own. On React 18 it cannot be hidden. */
function Pane({ world, index }) {
  const [state, setState] = React.useState(world.wanted[index]);
  React.useInsertionEffect(() => {
    world.setters[index] = setState;
    world.shown[index] = state;
  });

  const Screen = screens[state.kind];
  let content = Screen && (
    <Screen world={world} state={state}>
      {state.slow && <Slow count={2} />}
      {state.gate && <Wait on={state.gate} />}
      {state.broken && <Throw error={broken} />}
    </Screen>
  );
  if (state.kind === 'draftHistory') {
    content = <ScopeProvider scope={DraftScope} fallback={<i>loading</i>} children={content} />;
  }
  const scoped = (node) => <ScopeProvider scope={RoomScope} value={state.scope} children={node} />;
  content = state.scopeInside ? (
    <Boundary children={<Loading>{scoped(content)}</Loading>} />
  ) : (
    scoped(<Boundary children={<Loading>{content}</Loading>} />)
  );
  if (!isReact19) return content;
  return <React.Activity mode={state.hidden ? 'hidden' : 'visible'}>{content}</React.Activity>;
}

/** The panes, and ways to start an upload and to have something done from an effect. */
export function Page({ world }) {
  const panes = world.wanted.map((_, index) => <Pane key={index} world={world} index={index} />);
  return [...panes, <Effects key="effects" world={world} />];
}

function Effects({ world }) {
  const [job, setJob] = React.useState();
  const upload = useInjectedCallback(Chat, 'upload');
  React.useInsertionEffect(() => {
    world.inEffect = (work) => setJob({ work });
    world.startUpload = upload;
  });
  React.useEffect(() => job?.work(), [job]);
}
