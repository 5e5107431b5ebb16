// A tree of ten classes, three deep, with nothing to dispose.

export class Logo {}

export class Search {}

export class Pager {}

export class Filter {}

export class Menu {}

export class Profile {}

export class Header {
  constructor(logo, search) {
    this.logo = logo;
    this.search = search;
  }
}

export class Feed {
  constructor(pager, filter) {
    this.pager = pager;
    this.filter = filter;
  }
}

export class Sidebar {
  constructor(menu, profile) {
    this.menu = menu;
    this.profile = profile;
  }
}

export class Page {
  constructor(header, feed, sidebar) {
    this.header = header;
    this.feed = feed;
    this.sidebar = sidebar;
  }
}

/** For containers that are wired by name. Dependencies come first. */
export const PAGE = [
  { name: 'logo', Class: Logo, needs: [], make: () => new Logo() },
  { name: 'search', Class: Search, needs: [], make: () => new Search() },
  { name: 'pager', Class: Pager, needs: [], make: () => new Pager() },
  { name: 'filter', Class: Filter, needs: [], make: () => new Filter() },
  { name: 'menu', Class: Menu, needs: [], make: () => new Menu() },
  { name: 'profile', Class: Profile, needs: [], make: () => new Profile() },
  {
    name: 'header',
    Class: Header,
    needs: ['logo', 'search'],
    make: (logo, search) => new Header(logo, search),
  },
  {
    name: 'feed',
    Class: Feed,
    needs: ['pager', 'filter'],
    make: (pager, filter) => new Feed(pager, filter),
  },
  {
    name: 'sidebar',
    Class: Sidebar,
    needs: ['menu', 'profile'],
    make: (menu, profile) => new Sidebar(menu, profile),
  },
  {
    name: 'page',
    Class: Page,
    needs: ['header', 'feed', 'sidebar'],
    make: (header, feed, sidebar) => new Page(header, feed, sidebar),
  },
];
