import { ComponentProvider, keyedDep, lazyDep, newDep, rcDep } from '@ninelives/core';
import { exclusive, invalidate, refresh } from '@ninelives/core';
import { RoomModel } from '../features/chat/room-model.ts';
import { listCameras, openCamera } from '../services/camera.ts';
import { ChatApi } from '../services/chat-api.ts';
import { ChatSocket } from '../services/chat-socket.ts';
import { MessageLog } from '../services/message-log.ts';
import { RoomSubscription } from '../services/room-subscription.ts';
import { StoredPreferences } from '../services/stored-preferences.ts';
import { StoredSession } from '../services/stored-session.ts';
import { followTheme } from '../services/theme.ts';
import { config } from './config.ts';

const socketUrl = location.origin.replace(/^http/, 'ws') + config['socket.path'];

const closing = { dispose: (service: { close(): void }) => service.close() };

/** How each service is made, who shares it, and when it ends. */
export class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => ({ session: lazyDep(() => new StoredSession()) }));

  readonly user = this.componentWrapper((user: string) => {
    const api = lazyDep(() => new ChatApi(config['api.path'], user));
    const rooms = lazyDep(({ signal }) => api().rooms(signal));
    const preferences = lazyDep(() => new StoredPreferences(user, config['user.guestName']));
    const theme = lazyDep(() => followTheme(preferences()), {
      eager: true,
      dispose: (stop) => stop(),
    });
    // Opens for its first holder, and closes with its last.
    const socket = rcDep(
      () => new ChatSocket(socketUrl, user, config['socket.maxRetryDelay']),
      closing,
    );
    return { api, rooms, preferences, theme, socket };
  });

  readonly room = this.componentWrapper(
    ({ id, user }: { id: string; user: string }) => {
      const { api, preferences, socket } = this.user(user);
      // An idle room keeps its lazyDeps, which is why neither of them reads the socket.
      const log = lazyDep(() => new MessageLog(id, api()));
      const history = lazyDep(({ signal }) => log().load(signal));
      // One subscription for all the panes that show this room, and a model for each.
      const subscription = rcDep(() => new RoomSubscription(id, socket(), log()), closing);
      const model = newDep(() => new RoomModel(subscription(), preferences()), closing);
      return { log, history, subscription, model, reload: () => refresh(history) };
    },
    { keepAlive: config['room.keepAlive'], maxIdle: config['room.maxIdle'] },
  );

  readonly devices = this.componentWrapper(() => {
    const cameras = rcDep((lifetime) => listCameras(() => refresh(lifetime), lifetime.signal));
    // All the keys share one name, so each camera waits for the last to close.
    const camera = keyedDep((id: string | undefined) =>
      rcDep(
        exclusive('camera', async (lifetime) => {
          const opened = await openCamera(id, () => invalidate(lifetime));
          void refresh(cameras); // The browser lists them only once one has been allowed.
          return opened;
        }),
        closing,
      ),
    );
    return { cameras, camera };
  });
}
