/** The likely cause of each error, and its fix. */
const hints = {
  provider:
    'Render <RegistryProvider registry={registry}> above this screen. If there is one, have the ' +
    'bundler resolve @ninelives/react to one file, for `import` and `require` alike.',
  registry: 'Expected a DependencyRegistry.',
  abandonAfter:
    'Expected 500 ms or more, since React may commit a tree some 300 ms after its render.',
  injector:
    'Expected an Injector. If it is an import that is undefined, look for a circular import.',
  scope: 'Expected a Scope. If it is an import that is undefined, look for a circular import.',
  deps: 'Expected an array of all that the select function uses, as for useMemo.',
  method: 'Expected the name of a method of the delegate.',
  unstable:
    'React keeps no state for a screen that suspends as it mounts, so useId, useMemo, useState ' +
    'and hooks built on them give a new value at each retry. Pass plain data, or make the value ' +
    'above the Suspense boundary. The warning in the console says which it is.',
};

export type Mistake = keyof typeof hints;

export const hintFor = (mistake: Mistake): string => hints[mistake];
