// An issue tracker with object keys. `?projects=2&tasks=1` sets how much of it is on screen.
import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { keyedDep, lazyDep, newDep, rcDep } from '@ninelives/core';
import { Devtools } from '@ninelives/devtools/production';
import { RegistryProvider, useInjected, useSuspenseInjected } from '@ninelives/react';
import { memo, Suspense } from 'react';
import { createRoot } from 'react-dom/client';

const service = (...uses) => ({ uses, [Symbol.dispose]() {} });

class Provider extends ComponentProvider {
  app = this.componentWrapper(() => {
    const auth = lazyDep(() => service());
    const http = lazyDep(() => service(auth()));
    return { auth, http, socket: rcDep(() => service(auth())) };
  });

  org = this.componentWrapper(() => {
    const { http, socket } = this.app();
    const members = lazyDep(async () => service(http()));
    const avatar = keyedDep(() => rcDep(() => service(http())));
    return { members, avatar, notifications: rcDep(() => service(socket())) };
  });

  project = this.componentWrapper(({ orgId }) => {
    const { http, socket } = this.app();
    const { members } = this.org(orgId);
    const liveUpdates = rcDep(() => service(socket()));
    const taskRepository = rcDep(() => service(http(), liveUpdates()));
    const permissions = lazyDep(() => service(members()));
    const boardModel = newDep(() => service(taskRepository(), permissions()));
    return { liveUpdates, taskRepository, permissions, boardModel };
  });

  task = this.componentWrapper(({ orgId, projectId }) => {
    const { taskRepository } = this.project({ orgId, projectId });
    const comments = rcDep(() => service(taskRepository()));
    return { comments, editor: newDep(() => service(comments(), taskRepository())) };
  });
}

const Org = new Injector('org');
const Projects = new Injector('projects');
const Tasks = new Injector('tasks');

const registry = new DependencyRegistry(new Provider());
registry.create((provider) => provider.app());
registry
  .register(Org, (provider) => ({
    members: (id) => provider.org(id).members(),
    inbox: (id) => provider.org(id).notifications(),
    avatar: (id, user) => provider.org(id).avatar(user),
  }))
  .register(Projects, (provider) => ({ board: (key) => provider.project(key).boardModel() }))
  .register(Tasks, (provider) => ({ editor: (key) => provider.task(key).editor() }));

const PROJECTS = ['apollo', 'borealis', 'cassini', 'dawn', 'euclid', 'fermi'];
const search = new URLSearchParams(location.search);
const amount = (name) => Number(search.get(name));
const orgId = 'acme';

function Header() {
  useInjected(Org, 'inbox', orgId);
  return <h1>Tracker</h1>;
}

function MemberList() {
  useSuspenseInjected(Org, 'members', orgId);
  return null;
}

function Avatar({ user }) {
  useInjected(Org, 'avatar', orgId, user);
  return null;
}

function TaskCard({ projectId, number }) {
  const taskId = `${(0x9e3779b1 * (number + 1)).toString(16).slice(-8)}-41d4-a716-44665544${1000 + number}`;
  useInjected(Tasks, 'editor', { orgId, projectId, taskId });
  return <Avatar user={`user-${number}`} />;
}

const MemoTaskCard = memo(TaskCard);

function Board({ projectId, first, tasks }) {
  useInjected(Projects, 'board', { orgId, projectId });
  return Array.from({ length: tasks }, (_, at) => (
    <MemoTaskCard key={at} projectId={projectId} number={first + at} />
  ));
}

function App() {
  const projects = PROJECTS.slice(0, amount('projects'));
  const each = Math.ceil(amount('tasks') / projects.length);
  return (
    <Suspense>
      <Header />
      <MemberList />
      {projects.map((id, at) => (
        <Board
          key={id}
          projectId={id}
          first={at * each}
          tasks={Math.min(each, amount('tasks') - at * each)}
        />
      ))}
    </Suspense>
  );
}

// The panel comes first, so that its timeline sees the app start.
createRoot(document.body.appendChild(document.createElement('div'))).render(
  <Devtools registry={registry} defaultOpen />,
);
window.start = () =>
  createRoot(document.getElementById('root')).render(
    <RegistryProvider registry={registry}>
      <App />
    </RegistryProvider>,
  );
