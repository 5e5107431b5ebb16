import { transformSync } from '@babel/core';
import { useInjected, useSuspenseInjected } from '@ninelives/react';
import * as React from 'react';
import { Chat } from './chat.js';
import { Show } from './screens.js';

const imports = { h: React.createElement, useState: React.useState, Chat, Show };
Object.assign(imports, { useInjected, useSuspenseInjected });

/** Runs the source of a `Screen` through a Babel plugin. `scope` has what the plugin's code needs. */
export function compileScreen(source, plugin, scope) {
  const file = `import { ${Object.keys(imports)} } from 'app';\n${source}`;
  const options = { filename: 'screen.js', plugins: [plugin], configFile: false, babelrc: false };
  const { code } = transformSync(file, options);
  const names = { ...imports, ...scope };
  const body = `${code.replace(/^import .*$/gm, '')}\nreturn Screen;`;
  return { code, Screen: new Function(...Object.keys(names), body)(...Object.values(names)) };
}
