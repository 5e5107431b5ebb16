import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { chatServer } from './server/vite-plugin.ts';

export default defineConfig({ plugins: [react(), chatServer()] });
