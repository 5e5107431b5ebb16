import type { Injector, Registry } from '@ninelives/api';
import { inject, nextTick, ref, shallowRef, watch, type ShallowRef } from 'vue';

export function useService<Delegate, T>(
  injector: Injector<Delegate>,
  select: (delegate: Delegate) => T,
  key: () => unknown = () => {},
) {
  const registry = inject<Registry>('registry')!;
  const service = shallowRef() as ShallowRef<T>;
  const version = ref(0);
  watch(
    [key, version],
    (_now, _before, onCleanup) => {
      const lifetime = registry.open(injector.name, { onStale: () => version.value++ });
      onCleanup(() => nextTick(lifetime.dispose)); // Once the view has moved on, or has gone.
      service.value = injector.injectWith(lifetime, select);
    },
    { immediate: true },
  );
  return service;
}
