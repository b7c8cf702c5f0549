import { Tree } from './tree.js';

/** A tree whose root may have any number of elements, as in lenient reading. */
export class Forest extends Tree {}
