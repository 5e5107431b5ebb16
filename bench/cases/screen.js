import assert from 'node:assert/strict';
import {
  Config,
  Http,
  ledger,
  Logger,
  Model,
  Presence,
  Repo,
  Socket,
  Store,
} from '../services/room.js';

const IDS = Array.from({ length: 64 }, (_, index) => `room-${index}`);

export function prepare(library) {
  const visit = library.screen();
  return {
    operation: (turn) => visit(IDS[turn & 63]),
    verify(results, count) {
      assert.deepEqual(ledger, { built: 5 * count, disposed: 5 * count });
      const app = results[0].value;
      for (const { turn, value } of results) {
        assertRoom(value, IDS[turn & 63], 1);
        assert.equal(value.repo.socket.http, app.repo.socket.http);
        assert.equal(value.presence.logger, app.presence.logger);
      }
    },
  };
}

/** Asserts that a room is wired rightly, and how often each of its services was disposed. */
export function assertRoom(model, id, disposals) {
  const { repo, presence } = model;
  const { socket, store } = repo;
  const services = [model, repo, presence, socket, store];
  assert.deepEqual(
    [...services, socket.http, store.config, presence.logger].map((each) => each.constructor),
    [Model, Repo, Presence, Socket, Store, Http, Config, Logger],
  );
  assert.equal(socket.id, id);
  assert.equal(presence.socket, socket);
  assert.equal(socket.http.config, store.config);
  for (const service of services) assert.equal(service.disposals, disposals);
}
