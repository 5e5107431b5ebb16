// Mounts a screen, unmounts it, and reports what happened. A plain script, so that a page, `import`
// and `require` can all run it: each passes in its own way to `load` a module.
globalThis.screenLife = async (load) => {
  const { createElement: h, StrictMode, useEffect } = await load('react');
  const { createRoot } = await load('react-dom/client');
  const { Injector } = await load('@ninelives/api');
  const { ComponentProvider, DependencyRegistry, newDep, rcDep } = await load('@ninelives/core');
  const { assertNoLeaks, inspect } = await load('@ninelives/core/inspect');
  const { RegistryProvider, useInjected } = await load('@ninelives/react');
  const { readProperties } = await load('@ninelives/config');
  const { Devtools } = await load('@ninelives/devtools');
  const { handOver, receiveHandover, sendHandover } = await load('@ninelives/handover');

  const log = [];
  const dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
  const asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
  let onShown, onClosed;
  const shown = new Promise((resolve) => (onShown = resolve));
  const closed = new Promise((resolve) => (onClosed = resolve));

  function connect(room) {
    log.push(`open ${room}`);
    return { room, [dispose]: () => onClosed(log.push(`close ${room}`)) };
  }

  class AppProvider extends ComponentProvider {
    room = this.componentWrapper((id) => {
      const socket = rcDep(() => connect(id));
      return { socket, model: newDep(() => ({ title: socket().room })) };
    });
  }

  const Chat = new Injector('chat');
  const registry = new DependencyRegistry(new AppProvider());
  registry.register(Chat, (provider) => ({ room: (id) => provider.room(id).model() }));

  function Room({ id }) {
    useEffect(onShown, []);
    return useInjected(Chat, 'room', id).title;
  }

  const container = document.body.appendChild(document.createElement('div'));
  const root = createRoot(container);
  const room = h(Room, { id: readProperties('room = lobby').get('room') });
  const screen = h(RegistryProvider, { registry }, room);
  root.render(h(StrictMode, null, screen, h(Devtools, { registry })));
  await shown;
  log.push(`shown: ${container.textContent}`);
  const shared = inspect(registry).nodes.filter((node) => node.kind === 'rcDep');
  log.push(`alive: ${shared.map((node) => node.name)}`);

  root.unmount();
  await closed;
  assertNoLeaks(registry);
  log.push('unmounted');

  class DayProvider extends ComponentProvider {
    app = this.componentWrapper(() => ({
      day: rcDep((lifetime) => handOver(lifetime, 'day', async () => new Date(log.push('loaded')))),
    }));
  }

  const [server, browser] = [1, 2].map(() => new DependencyRegistry(new DayProvider()));
  const readDay = (side) => side.create((provider) => provider.app().day());
  const handover = sendHandover(server);
  const sent = await readDay(server);
  container.innerHTML = handover.html();
  receiveHandover(browser);
  log.push(`handed over: ${(await readDay(browser)).getTime() === sent.getTime()}`);

  registry.open().onDispose(() => log.push('registry ended'));
  await registry[asyncDispose]();
  return log;
};
