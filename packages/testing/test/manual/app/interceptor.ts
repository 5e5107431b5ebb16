import { withLifetime, type Registry } from '@ninelives/api';
import { AuthInjector } from './chat.js';
import { http } from './old.js';

export function authorize(registry: Registry) {
  const interceptor = http.interceptors.request.use((config) =>
    withLifetime(registry, (lifetime) => {
      config.headers.Authorization = AuthInjector.injectWith(lifetime, (it) => it.session().token);
      return config;
    }),
  );
  registry.open('interceptor').onDispose(() => http.interceptors.request.eject(interceptor));
}
