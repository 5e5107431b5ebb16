import type { Registry } from '@ninelives/api';
import { NavLink } from 'react-router';
import { AccountMenu } from '../features/account/account-menu.tsx';
import { RoomList } from '../features/rooms/room-list.tsx';
import { SettingsInjector } from '../features/settings/injector.ts';
import { Boundary } from '../features/common/boundary.tsx';
import logo from './logo.svg';

export function Sidebar({ registry }: { registry: Registry }) {
  const prefetchSettings = () => void registry.load(SettingsInjector);

  return (
    <header className="sidebar">
      <p className="brand">
        <img src={logo} alt="" width="28" height="28" />
        <span>Ninelives</span>
      </p>
      <nav className="rooms" aria-label="Rooms">
        <Boundary what="the rooms">
          <RoomList />
        </Boundary>
      </nav>
      <nav className="views" aria-label="Views">
        <NavLink to="/split">Split view</NavLink>
        <NavLink to="/camera">Camera</NavLink>
        <NavLink to="/settings" onPointerEnter={prefetchSettings} onFocus={prefetchSettings}>
          Settings
        </NavLink>
      </nav>
      <AccountMenu />
    </header>
  );
}
