// A feature that is published as CommonJS.
const { Injector } = require('@ninelives/api');
const { useSuspenseInjected } = require('@ninelives/react');
const { createElement } = require('react');
const { Text } = require('react-native');

const TasksInjector = new Injector('tasks');

function Tasks() {
  return createElement(Text, null, useSuspenseInjected(TasksInjector, 'tasks'));
}

module.exports = { Tasks, TasksInjector };
