/*
 * Stands in for the native half of React Native: modules that do nothing, and a tree of plain
 * objects for the views that Fabric commits. `phone` reads and presses them.
 */
/* global HermesInternal, nativePerformanceNow */
(() => {
  const doingNothing = (members) =>
    new Proxy(members, { get: (_, name) => members[name] ?? (() => {}) });

  const CONSTANTS = {
    DeviceInfo: { Dimensions: { window: { width: 400, height: 800, scale: 1, fontScale: 1 } } },
    PlatformConstants: { reactNativeVersion: { major: 0, minor: 89 } },
    SettingsManager: { settings: {} },
    SourceCode: { scriptURL: 'file:///main.jsbundle' },
  };
  const MODULES = {
    NativeDOMCxx: doingNothing({ getBoundingClientRect: () => [0, 0, 0, 0] }),
    NativeMicrotasksCxx: { queueMicrotask: HermesInternal.enqueueJob },
    NativePerformanceCxx: doingNothing({ now: nativePerformanceNow }),
    NativeReactNativeFeatureFlagsCxx: {},
  };

  globalThis.RN$Bridgeless = true;
  globalThis.__nativeComponentRegistry__hasComponent = () => false;
  globalThis.RN$registerCallableModule = () => {};
  globalThis.nativeLoggingHook = (text, level) => print(JSON.stringify({ text, level }));
  globalThis.nativeModuleProxy = new Proxy(MODULES, {
    get: (_, name) => MODULES[name] ?? doingNothing({ getConstants: () => CONSTANTS[name] ?? {} }),
  });

  let roots = [];
  let dispatch;

  const clone = (node, children, props) => ({
    ...node,
    children,
    props: { ...node.props, ...props },
  });

  globalThis.nativeFabricUIManager = doingNothing({
    createNode: (_tag, _type, _root, props, handle) => ({ props, handle, children: [] }),
    cloneNodeWithNewProps: (node, props) => clone(node, node.children, props),
    cloneNodeWithNewChildren: (node) => clone(node, []),
    cloneNodeWithNewChildrenAndProps: (node, props) => clone(node, [], props),
    appendChild: (parent, child) => parent.children.push(child),
    createChildSet: () => [],
    appendChildToSet: (set, child) => set.push(child),
    completeRoot: (_root, set) => (roots = set),
    registerEventHandler: (handler) => (dispatch = handler),
  });

  const visible = (nodes) =>
    nodes
      .filter((node) => node.props?.display !== 'none')
      .flatMap((node) => [node, ...visible(node.children)]);

  globalThis.phone = {
    texts: () => visible(roots).flatMap((node) => node.props?.text ?? []),
    press(label) {
      const button = visible(roots).find((node) => node.props?.accessibilityLabel === label);
      if (!button) throw new Error(`There is no "${label}" button.`);
      dispatch(button.handle, 'topClick', {});
    },
  };
})();
