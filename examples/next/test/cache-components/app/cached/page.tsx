import { cacheLife } from 'next/cache';
import { InRoom, RoomScreen } from '../../../../chat/screens';

const newRoom = () => `made-at-${Date.now()}`;

/** Its shell goes stale after a second, and is then made again with a new room. */
export default async function Page() {
  'use cache';
  cacheLife({ revalidate: 1 });
  return (
    <InRoom name={newRoom()}>
      <RoomScreen />
    </InRoom>
  );
}
