// The Vue example of docs/without-react.md, which shows excerpts of this file.
import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, invalidate, rcDep, refresh } from '@ninelives/core';
import { assertNoLeaks } from '@ninelives/core/inspect';
import { RegistryProvider, useInjected } from '@ninelives/react';
import { createRoot } from 'react-dom/client';
import { beforeEach, expect, test } from 'vitest';
import { createApp, defineComponent, h, onUnmounted, ref } from 'vue';
import { becomes, serviceIn } from './support.js';
import { useService } from './vue-composable.js';

const log: string[] = [];
const Service = serviceIn(log);
let sockets = 0;

class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => ({
    socket: rcDep(() => new Service(`socket ${++sockets}`)),
  }));
  readonly room = this.componentWrapper((id: string) => ({
    model: rcDep(() => new Service(id, 'on', this.app().socket().title)),
  }));
}

const ChatInjector = new Injector<{ room(id: string): { title: string } }>('chat');
const registry = new DependencyRegistry(new AppProvider());
registry.register(ChatInjector, (provider) => ({ room: (id) => provider.room(id).model() }));
const { socket } = registry.create((provider) => provider.app());

const VueRoom = defineComponent({
  props: { id: { type: String, required: true } },
  setup(props) {
    const id = () => props.id;
    // eslint-disable-next-line react-hooks/rules-of-hooks -- This is a composable of Vue's.
    const room = useService(ChatInjector, (chat) => chat.room(id()), id);
    onUnmounted(() => log.push('unmounted'));
    return () => room.value.title;
  },
});

const ReactRoom = () => useInjected(ChatInjector, 'room', 'b').title;

function mountBoth() {
  const id = ref('a');
  const VueApp = () => h(VueRoom, { id: id.value });
  const [left, right] = [document.createElement('div'), document.createElement('div')];
  const vue = createApp(VueApp).provide('registry', registry);
  vue.mount(left);
  const react = createRoot(right);
  react.render(<RegistryProvider registry={registry} children={<ReactRoom />} />);

  async function unmountBoth() {
    vue.unmount();
    react.unmount();
    await becomes(() => assertNoLeaks(registry), undefined);
  }
  return { id, vue, react, unmountBoth, texts: () => [left.textContent, right.textContent] };
}

beforeEach(() => {
  log.length = sockets = 0;
});

test('a Vue app and a React root share one socket, which closes after both', async () => {
  const { vue, react, texts } = mountBoth();
  await becomes(texts, ['a on socket 1', 'b on socket 1']);
  log.length = 0;
  react.unmount();
  await becomes(() => log, ['close b on socket 1']);
  log.length = 0;
  vue.unmount();
  await becomes(() => log, ['unmounted', 'close a on socket 1', 'close socket 1']);
  assertNoLeaks(registry);
});

test('a new key keeps the socket, though only Vue uses it', async () => {
  const { id, react, texts, unmountBoth } = mountBoth();
  react.render(null);
  id.value = 'c';
  await becomes(() => log.at(-1), 'close a on socket 1');
  expect([texts(), sockets]).toEqual([['c on socket 1', ''], 1]);
  await unmountBoth();
});

test.each([invalidate, refresh])('both move to one new socket at each $name', async (outdate) => {
  const { texts, unmountBoth } = mountBoth();
  await becomes(texts, ['a on socket 1', 'b on socket 1']);
  for (const number of [2, 3]) {
    void outdate(socket);
    await becomes(texts, [`a on socket ${number}`, `b on socket ${number}`]);
    await becomes(() => log.at(-1), `close socket ${number - 1}`);
  }
  await unmountBoth();
});
