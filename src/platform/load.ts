import { platform } from '#platform';
import loaders from './packages.cjs';

interface Packages {
  '@exodus/bytes/encoding.js': { TextDecoder: typeof TextDecoder };
  '@xmldom/xmldom': typeof import('@xmldom/xmldom');
  'big.js': import('big.js').BigConstructor;
  'crc-32': typeof import('crc-32');
  entities: typeof import('entities');
  fflate: typeof import('fflate');
  'html-encoding-sniffer': (
    bytes: Uint8Array,
    options: { transportLayerEncodingLabel?: string; defaultEncoding: string },
  ) => string;
  'json-p3': typeof import('json-p3');
  'jsonpath-plus': typeof import('jsonpath-plus');
  mustache: typeof import('mustache').default;
  numfmt: typeof import('numfmt');
  parse5: typeof import('parse5');
  xpath: unknown;
}

const loaded: Partial<Packages> = {};

/** Loads a package on first use. */
export function load<Name extends keyof Packages>(name: Name): Packages[Name] {
  loaded[name] ??= platform.withRequire(() => loaders[name]?.()) as Packages[Name];
  return loaded[name] as Packages[Name];
}
