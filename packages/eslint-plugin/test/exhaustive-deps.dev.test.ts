import { exhaustiveDeps as rule } from '../src/rules/exhaustive-deps.js';
import { cases, withoutTypes } from './testers.js';

const inScreen = (code: string) => `
import { useInjected } from '@ninelives/react';
import React, { useCallback, useMemo, useRef, useState } from 'react';
const PAGE = 20;
export const makeScreen = (org) => function Screen(props, { id, user, ids }) {
  ${code}
};`;

const hook = (uses: string, deps: string, setUp = '') =>
  inScreen(`${setUp} useInjected(Chat, (chat) => chat.room(${uses}), [${deps}]);`);

type Invalid = [uses: string, deps: string, missing: string[], setUp?: string];

const lacking = (missing: string[], output?: string) => {
  const data = { names: missing.map((name) => `\`${name}\``).join(', ') };
  const suggestions = output ? [{ messageId: 'add' as const, data, output }] : [];
  return [{ messageId: 'missing' as const, data, suggestions }];
};

withoutTypes.run('exhaustive-deps', rule, {
  valid: [
    ...cases<Parameters<typeof hook>, { code: string }>(
      {
        'all listed': ['id, user', 'user, id'],
        'more than is used': ['id', 'id, user'],
        'what is not of this render': ['PAGE, org, window.name, undefined', ''],
        'what the function declares': ['ids.map((id) => id)', 'ids'],
        'a path': ['props.user.id', 'props.user.id'],
        'the start of a path': ['props.user.id', 'props.user'],
        'a path that is spelled otherwise': ['user!.id', 'user?.id'],
        'a whole expression': ['ids[0], id.trim()', 'ids[0], id.trim()'],
        'an assertion': ['id', 'id as string'],
        'parts of a key': ['id, user', '{ id, users: [user] }'],
        'text made of it': ['id, user, ids', '`#${id}`, JSON.stringify(user), ids.join()'],
        'a type': ['null as typeof user', ''],
        'a constant': ['size', '', 'const size = PAGE * 2;'],
        'a setter': ['setOpen', '', 'const [open, setOpen] = React.useState();'],
        'a ref': ['ref.current', '', 'const ref = useRef(id);'],
        'what is made of listed values': ['key', 'id', 'const key = { org, id: id.trim() };'],
        'a call with listed values': ['key', 'id', 'const key = slug(id, Kind.Room);'],
        'a memo of listed values': ['key', 'id', 'const key = useMemo(() => [id], [id]);'],
        'a function of listed values': ['keyOf()', 'id', 'function keyOf() { keyOf(id); }'],
        'a part of a listed value': ['name', 'user', 'const { name } = user;'],
        'a listed path, by its name': ['name', 'user.name', 'const { name } = user;'],
        'a listed name, by its path': ['user.name', 'name', 'const name = user.name;'],
        'a listed path, by a nested name': ['c', 'props.b.c', 'const { b: { c } } = props;'],
        'a nested name, by its path': ['props.b.c', 'c', 'const { b: { c } } = props;'],
        'a path that is taken in steps': ['b.c, c', 'props.b.c', 'const { b } = props, { c } = b;'],
        'a part of a listed path': ['c', 'props.b', 'const { b: { c } } = props;'],
        'a listed item, by its name': ['first', 'ids[0]', 'const [first] = ids;'],
        'a name with a default': ['page', 'props.page', 'const { page = 1 } = props;'],
        'what is filled from listed values': [
          'query',
          'id',
          'const query = {}; if (id) query.id = id;',
        ],
        'what is filled and listed': ['query', 'query', 'const query = {}; query.id = id;'],
        'what is only looked at': [
          'list',
          '',
          'const list = [1]; log(list.includes(id), list, user);',
        ],
        'what a listener fills': ['seen', '', 'const seen = [], onOpen = () => seen.push(id);'],
        'a listed tag': [
          '<Icon />, <props.Row></props.Row>',
          'Icon, props.Row',
          'const { Icon } = props;',
        ],
        'a tag of HTML, and an attribute': ['<user id="1" />', ''],
        'constants that name each other': ['a', '', 'const a = b.c, b = a.c;'],
        "a caller's deps": ['props.select', '...props.deps'],
      },
      (row) => ({ code: hook(...row) }),
    ),
    ...cases(
      {
        'a method': "useInjected(Chat, 'rooms', id, []);",
        'a method in a variable': 'useInjected(Chat, props.method, []);',
        'deps from elsewhere': 'useInjected(Chat, (chat) => chat.room(id), props.deps);',
        'the injector': 'useInjected(props.injector, () => props.injector.name, []);',
        'a listed select':
          'const pick = useCallback(() => id, [id]); useInjected(A, pick, [pick]);',
        'a select by its uses': 'const pick = () => id; useInjected(Chat, pick, [id]);',
        'another hook': 'useMemo(Chat, () => id, []);',
      },
      (code) => ({ code: inScreen(code) }),
    ),
  ],
  invalid: [
    ...cases<Invalid, { code: string; errors: ReturnType<typeof lacking> }>(
      {
        'a prop': ['id', '', ['id']],
        'each of several, once': ['id, user, id, ids', 'ids', ['id', 'user']],
        'a path': ['props.user?.id', 'props.user.name', ['props.user?.id']],
        'an object, of which a part is listed': ['user', 'user.id', ['user']],
        'an object, and not its parts too': ['user && user.id', '', ['user']],
        "a method's object": ['props.ids.at(0)', '', ['props.ids']],
        'an index': ['ids[id]', 'ids', ['id']],
        'a shorthand': ['{ id }', '', ['id']],
        'in a nested function': ['() => id', '', ['id']],
        'of which a test is listed': ['id', '!id', ['id']],
        state: ['open', '', ['open'], 'const [open] = useState(false);'],
        "a hook's result": ['theme', '', ['theme'], 'const theme = useTheme<Dark>();'],
        "a part of a hook's result": ['room', '', ['room'], 'const { room } = useParams();'],
        'what is made of unlisted values': ['key', 'id', ['key'], 'const key = id + user.id;'],
        "a store's state": ['room', '', ['room'], 'const room = store.roomId;'],
        "a getter's result": ['room', '', ['room'], 'const room = currentRoom();'],
        "a ref's content": ['room', '', ['room'], 'const ref = useRef(), room = ref.current;'],
        'what is filled in': ['query', '', ['query'], 'const query = {}; query.page!.id = id;'],
        'what is filled on a condition': [
          'query',
          '',
          ['query'],
          'const query = {}; if (id) query.all = true;',
        ],
        'what is filled in a loop': [
          'set',
          '',
          ['set'],
          'const set = new Set(); ids.forEach((it) => set.add(it));',
        ],
        'what is assigned to': [
          'query',
          '',
          ['query'],
          'const query = {}; Object.assign(query, user);',
        ],
        'what is deleted from': [
          'query',
          '',
          ['query'],
          'const query = { a: 1 }; if (id) delete query.a;',
        ],
        'a list that is spelled like a listed one': [
          'a',
          'b',
          ['a'],
          'const a = [], b = []; a.push(id);',
        ],
        'state that is spelled like listed state': [
          'a',
          'b',
          ['a'],
          'const [a] = useState(0), [b] = useState(0);',
        ],
        'the neighbour of a nested name': ['c', 'props.b.d', ['c'], 'const { b: { c } } = props;'],
        'a default that changes': ['page', 'props.page', ['page'], 'const { page = id } = props;'],
        'a tag': [
          '<Icon><props.Row /></Icon>',
          '',
          ['Icon', 'props.Row'],
          'const { Icon } = props;',
        ],
        'what is assigned again': ['size', '', ['size'], 'let size = 1; if (id) size = 2;'],
      },
      ([uses, deps, missing, setUp]) => ({
        code: hook(uses, deps, setUp),
        errors: lacking(missing, hook(uses, [deps, ...missing].filter(Boolean).join(', '), setUp)),
      }),
    ),
    { code: hook('id', 'ids,'), errors: lacking(['id'], hook('id', 'ids, id')) },
    {
      name: 'a select function with a name',
      code: inScreen('const pick = () => id; useInjected(Chat, pick, []);'),
      errors: lacking(['id'], inScreen('const pick = () => id; useInjected(Chat, pick, [id]);')),
    },
    {
      name: 'deps with a name, which others may use',
      code: inScreen('const deps = [user]; useInjected(Chat, () => [id, user], deps);'),
      errors: lacking(['id']),
    },
    {
      name: 'an aliased import, in a custom hook',
      code: "import { useInjected as useIt } from 'ninelives/react'; (id) => useIt(A, () => id, []);",
      errors: lacking(
        ['id'],
        "import { useInjected as useIt } from 'ninelives/react'; (id) => useIt(A, () => id, [id]);",
      ),
    },
  ],
});
