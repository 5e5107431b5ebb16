import { useInjected } from '@ninelives/react';
import { useSyncExternalStore } from 'react';
import { MAX_NAME_LENGTH, THEMES } from '../common/domain.ts';
import { SettingsInjector } from './injector.ts';
import './settings.css';

export function SettingsScreen() {
  const model = useInjected(SettingsInjector, 'form');
  const { name, theme, outcome } = useSyncExternalStore(model.subscribe, model.getSnapshot);

  return (
    <>
      <title>Settings · Ninelives chat</title>
      <header className="bar">
        <h1>Settings</h1>
      </header>
      <form
        className="settings"
        onSubmit={(event) => {
          event.preventDefault();
          model.save();
        }}
      >
        <p>Nothing on this screen needs the socket, so it is closed until you open a room.</p>
        <label>
          Display name
          <input
            autoComplete="nickname"
            maxLength={MAX_NAME_LENGTH}
            value={name}
            onChange={(event) => model.edit({ name: event.target.value })}
          />
        </label>
        <fieldset>
          <legend>Theme</legend>
          {THEMES.map((option) => (
            <label key={option}>
              <input
                type="radio"
                name="theme"
                checked={option === theme}
                onChange={() => model.edit({ theme: option })}
              />
              {option}
            </label>
          ))}
        </fieldset>
        <footer>
          <button>Save</button>
          <p role="status">{outcome}</p>
        </footer>
      </form>
    </>
  );
}
