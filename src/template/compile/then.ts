// `$then` reads a result, whose places are not the input's.
import { JtxError, type Location } from '../../base/errors.js';
import type { Source } from '../source.js';
import { type Context, type Evaluate, lineOf, rootContext, type Tally } from './context.js';

const IN_RESULT = ' in the result before $then';

/** The record that a `$then` stands in, unless it stands at a document's root. */
export type Host = { source: Source; context: Context } | undefined;

function placed({ file, path }: Location, host: Host): Location {
  const inResult = path && { path: path.endsWith(IN_RESULT) ? path : path + IN_RESULT };
  return { ...host?.source.locate(host.context.node), ...(file && { file }), ...inResult };
}

export function tallyAfter({ matches, notes, origin }: Tally, host: Host): Tally {
  return {
    matches,
    notes: {
      add(kind, describe, topic) {
        const moved: typeof describe = () => {
          const finding = describe();
          return { ...finding, location: placed(finding.location, host) };
        };
        notes.add(kind, moved, topic);
      },
    },
    origin: {
      file: origin.file,
      hasWorkbook: origin.hasWorkbook,
      outerLine: () => (host ? lineOf(host.source, host.context) : null),
    },
  };
}

/** Does work on a result, and has its errors say so. */
export function inResult<T>(host: Host, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof JtxError) error.location = placed(error.location, host);
    throw error;
  }
}

/** `outer` is the source of the enclosing record, if there is one. */
export function followedBy(body: Evaluate, next: Evaluate, results: Source, outer: Source | undefined): Evaluate {
  return (context) => {
    const root = results.holding?.(body(context) ?? null);
    const host = outer && { source: outer, context };
    return inResult(host, () => next({ ...rootContext(root, tallyAfter(context, host)), depth: context.depth }));
  };
}
