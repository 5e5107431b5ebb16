import { Scripts } from 'react-router';
import { App } from '../../app.js';

export default function Root() {
  return <App children={<Scripts />} />;
}
