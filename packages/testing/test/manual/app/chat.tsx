import { Injector } from '@ninelives/api';
import { useInjected } from '@ninelives/react';
import { Component, useState } from 'react';
import type { Room, Session } from './old.js';

export const ChatInjector = new Injector<{ room(id: string): Room }>('chat');
export const AuthInjector = new Injector<{ session(): Session }>('auth');

export function RoomScreen({ id }: { id: string }) {
  const room = useInjected(ChatInjector, 'room', id); // It was: import { room } from './room'
  return <h1>{room.id}</h1>;
}

class RoomPanelView extends Component<{ room: Room }> {
  override render() {
    return <h2>{this.props.room.id}</h2>;
  }
}

export function RoomPanel({ id }: { id: string }) {
  return <RoomPanelView key={id} room={useInjected(ChatInjector, 'room', id)} />;
}

export function KeepsItsFirstRoom({ id }: { id: string }) {
  const room = useInjected(ChatInjector, 'room', id);
  const [kept] = useState(() => room);
  return <p>{`${kept.id} is ${kept.isOpen ? 'open' : 'closed'}`}</p>;
}
