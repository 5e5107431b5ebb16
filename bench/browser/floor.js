// React with one context read. The rooms are built beforehand, and never end.
import { createContext, createElement, useContext } from 'react';
import { rooms } from '../libraries/floor.js';

export const servicesPerScreen = 0;

export function setUp(ids) {
  const hold = rooms();
  const models = new Map(ids.map((id) => [id, hold(id).model]));
  const Models = createContext(null);
  return {
    wrap: (children) => createElement(Models.Provider, { value: models }, children),
    useModel: (id) => useContext(Models).get(id),
  };
}
