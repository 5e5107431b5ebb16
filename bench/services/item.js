/** Counts the items. */
export const items = { built: 0 };

/** The value of a dep that needs nothing. */
export class Item {
  constructor(index) {
    this.index = index;
    items.built++;
  }
}
