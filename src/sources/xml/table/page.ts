import type { Syntax } from '../../../template/read/syntax.js';
import type { Source } from '../../../template/source.js';
import { domSource } from '../dom/source.js';
import { xmlSource } from '../source.js';
import { DOM_MARKUP, TREE_MARKUP } from './markup.js';
import { withTables } from './source.js';

export function htmlSource(
  engine: 'stream' | 'dom' | undefined,
  options: Parameters<typeof xmlSource>[0],
  seeksLeftovers: boolean,
  ignore: readonly Syntax[] | undefined,
): Source {
  return engine === 'dom'
    ? withTables(domSource(options, seeksLeftovers), DOM_MARKUP, ignore)
    : withTables(xmlSource(options, seeksLeftovers), TREE_MARKUP, ignore);
}
