// Hand-written hooks that do the same work on the happy path. They are wrong under StrictMode, and
// leak a render that never commits.
import { createContext, createElement, useContext, useEffect, useMemo } from 'react';
import { rooms } from '../libraries/floor.js';
import { buildTable } from './table.js';

const Rooms = createContext(null);

/** Counts the holders of a room, which builds its five services for the first. */
function useModel(id) {
  const hold = useContext(Rooms);
  const { model, release } = useMemo(() => hold(id), [hold, id]);
  useEffect(() => release, [release]);
  return model;
}

/** The usual way to compare an argument by content. */
function useTable(rows) {
  const content = JSON.stringify(rows);
  return useMemo(() => buildTable(JSON.parse(content)), [content]);
}

export function setUp() {
  const hold = rooms();
  return {
    wrap: (children) => createElement(Rooms.Provider, { value: hold }, children),
    useModel,
    useTable,
  };
}
