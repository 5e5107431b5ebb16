import { Injector } from '@ninelives/api';
import type { Room } from '../common/domain.ts';

export interface RoomsDelegate {
  rooms(): Promise<readonly Room[]>;
}

export const RoomsInjector = new Injector<RoomsDelegate>('roomList');
