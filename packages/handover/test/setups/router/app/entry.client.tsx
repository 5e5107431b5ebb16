import { receiveHandover } from '@ninelives/handover';
import { RegistryProvider } from '@ninelives/react';
import { hydrateRoot } from 'react-dom/client';
import { HydratedRouter } from 'react-router/dom';
import { createRegistry } from '../../app.js';
import { refreshOnReturn } from '../../back.js';

const registry = createRegistry();
receiveHandover(registry);
hydrateRoot(document, <RegistryProvider registry={registry} children={<HydratedRouter />} />);
refreshOnReturn(registry);
