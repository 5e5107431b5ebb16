// The same tests of the harness for each test runner, which passes what it has loaded in its own way.
/* global test, expect */
module.exports = ({ api, core, binding, testing, library }) => {
  const Chat = new api.Injector('chat');
  const User = new api.Injector('user');
  const fakes = [testing.fake(User, { name: () => 'Ann' })];

  function mount(dispose) {
    class AppProvider extends core.ComponentProvider {
      app = this.componentWrapper(() => ({ room: core.rcDep(() => 'lobby', { dispose }) }));
    }
    const registry = new core.DependencyRegistry(new AppProvider(), { onError() {} })
      .register(Chat, (provider) => ({ room: () => provider.app().room() }))
      .register(User, () => ({ name: () => 'real' }));
    const harness = testing.createHarness({ registry, fakes });
    const useBoth = () => [binding.useInjected(User, 'name'), binding.useInjected(Chat, 'room')];
    return { ...harness, ...library.renderHook(useBoth, { wrapper: harness.wrapper }) };
  }

  test('a harness serves a fake beside the real wiring', async () => {
    const { result, unmount, dispose } = mount();
    expect(result.current).toEqual(['Ann', 'lobby']);
    unmount();
    await dispose();
  });

  test('a harness reports what is held, and a disposer that fails', async () => {
    const { dispose } = mount(() => Promise.reject(new Error('stuck')));
    await expect(dispose()).rejects.toThrow(/^LEAK[^]*app.room failed: Error: stuck/);
  });
};
