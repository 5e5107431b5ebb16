import { posix } from 'node:path';

const EXTERNAL = /^([a-z][a-z\d+.-]*:|\/\/)/i;

/** Each relative link must lead to a file or folder of the repository, and to a heading there. */
export function* checkLinks(pages, files) {
  for (const { path, links } of pages) {
    for (const { target, line } of links.filter((link) => !EXTERNAL.test(link.target))) {
      const [relative, anchor] = target.split('#').map(decodeURIComponent);
      const base = relative.startsWith('/') ? '.' : posix.dirname(path);
      const to = relative ? posix.join(base, relative).replace(/\/$/, '') : path;
      const page = pages.find((other) => other.path === to);

      if (to !== '.' && !files.some((file) => file === to || file.startsWith(`${to}/`))) {
        yield `${path}:${line}: no file ${to}`;
      } else if (anchor && page && !page.anchors.has(anchor)) {
        yield `${path}:${line}: no heading #${anchor} in ${to}`;
      }
    }
  }
}
