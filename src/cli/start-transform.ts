// A transform needs none of the other commands, and a smaller bundle starts sooner.
import { main } from './main.js';

void main({});
