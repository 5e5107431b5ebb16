import { useState } from 'react';
import { GUEST, MAX_NAME_LENGTH } from '../common/domain.ts';
import './account.css';

export function SignInScreen({ onSignIn }: { onSignIn(user: string): void }) {
  const [name, setName] = useState('');
  const [refused, setRefused] = useState(false);

  return (
    <main className="sign-in">
      <title>Sign in · Ninelives chat</title>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (name.trim()) onSignIn(name.trim());
          else setRefused(true);
        }}
      >
        <h1>Sign in to Ninelives chat</h1>
        <p>A name is enough. Each tab can have a user of its own.</p>
        <label>
          Your name
          <input
            autoFocus
            autoComplete="username"
            maxLength={MAX_NAME_LENGTH}
            value={name}
            onChange={(event) => {
              setName(event.target.value);
              setRefused(false);
            }}
          />
        </label>
        {refused && <p role="alert">Enter a name, or continue as a guest.</p>}
        <button>Sign in</button>
        <button type="button" className="quiet" onClick={() => onSignIn(GUEST)}>
          Continue as a guest
        </button>
      </form>
    </main>
  );
}
