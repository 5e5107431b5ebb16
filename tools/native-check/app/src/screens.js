import { Injector, Scope } from '@ninelives/api';
import {
  RegistryProvider,
  ScopeProvider,
  useInjected,
  useInjectedCallback,
} from '@ninelives/react';
import { Component, StrictMode, Suspense, useState } from 'react';
import { Pressable, Text } from 'react-native';
import { Tasks } from './tasks.cjs';

export const UserScope = new Scope('user');
export const AccountInjector = new Injector('account');

export function App({ registry }) {
  return (
    <StrictMode>
      <RegistryProvider registry={registry}>
        <Gate />
      </RegistryProvider>
    </StrictMode>
  );
}

function Gate() {
  const [name, setName] = useState();
  if (!name) return <Button label="Sign in" onPress={() => setName('Ada')} />;
  return (
    <ScopeProvider scope={UserScope} value={name}>
      <Home onSignOut={() => setName(undefined)} />
    </ScopeProvider>
  );
}

function Home({ onSignOut }) {
  const session = useInjected(AccountInjector, 'session');
  const refreshTasks = useInjectedCallback(AccountInjector, 'refreshTasks');
  const forget = useInjectedCallback(AccountInjector, 'forget');
  return (
    <>
      <Text>{session.name}</Text>
      <Boundary>
        <Suspense fallback={<Text>Loading</Text>}>
          <Tasks />
        </Suspense>
      </Boundary>
      <Button label="Refresh" onPress={() => void refreshTasks()} />
      <Button label="Sign out" onPress={() => forget().then(onSignOut)} />
    </>
  );
}

class Boundary extends Component {
  state = {};

  static getDerivedStateFromError(error) {
    return { error };
  }

  render() {
    if (!this.state.error) return this.props.children;
    return (
      <>
        <Text>{this.state.error.message}</Text>
        <Button label="Try again" onPress={() => this.setState({ error: undefined })} />
      </>
    );
  }
}

function Button({ label, onPress }) {
  return <Pressable accessibilityLabel={label} onPress={onPress} />;
}
