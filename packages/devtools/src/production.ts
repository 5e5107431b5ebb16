'use client';

export { Devtools } from './devtools.js';
