'use client';

export { Devtools } from './panel/devtools.js';
