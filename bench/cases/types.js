const KINDS = ['lazyDep', 'rcDep', 'newDep'];

const lines = (length, line) => Array.from({ length }, (_, index) => line(index)).join('\n');

/**
 * An app of `size` deps, 10 to a component, with every type inferred. Each dep has a class of its
 * own and uses the one before. Each component reads the one before, and passes on the first's deps.
 */
export function source(size) {
  return `
    import { Injector } from '@ninelives/api';
    import { ComponentProvider, DependencyRegistry, lazyDep, newDep, rcDep } from '@ninelives/core';

    ${lines(size, service)}

    class Provider extends ComponentProvider {
      ${lines(size / 10, component)}
    }

    const registry = new DependencyRegistry(new Provider());
    ${lines(size / 10, feature)}
  `;
}

function service(index) {
  const needs = index ? `S${index - 1}` : 'string';
  return `class S${index} { readonly tag = ${index}; constructor(readonly needs: ${needs}) {} }`;
}

function component(index) {
  const first = 10 * index;
  const dep = (at) => {
    const needs = at > first ? `d${at - 1}()` : index ? `before.d${at - 1}()` : 'id';
    return `const d${at} = ${KINDS[at % 3]}(() => new S${at}(${needs}));`;
  };
  return `readonly c${index} = this.componentWrapper((id: string) => {
    ${index ? `const before = this.c${index - 1}(id);` : ''}
    ${lines(10, (at) => dep(first + at))}
    return { ${index ? '...this.c0(id),' : ''} ${lines(10, (at) => `d${first + at},`)} };
  });`;
}

function feature(index) {
  const last = 10 * index + 9;
  return `
    const injector${index} = new Injector<{ get(id: string): S${last} }>('feature${index}');
    registry.register(injector${index}, (provider) => ({ get: (id) => provider.c${index}(id).d${last}() }));
    // @ts-expect-error Fails if the dep's type has decayed to any.
    registry.create((provider): S0 => provider.c${index}('a').d${last}());
  `;
}
