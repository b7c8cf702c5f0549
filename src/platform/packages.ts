import { createRequire } from 'node:module';

interface Packages {
  '@xmldom/xmldom': typeof import('@xmldom/xmldom');
  'iconv-lite': typeof import('iconv-lite');
  'json-p3': typeof import('json-p3');
  'jsonpath-plus': typeof import('jsonpath-plus');
  mustache: typeof import('mustache').default;
  'node:os': typeof import('node:os');
  'node:tty': typeof import('node:tty');
  'node:v8': typeof import('node:v8');
  'node:zlib': typeof import('node:zlib');
  xpath: unknown;
}

/** Loads a package on first use: each costs start-up time, and most runs need none of them. */
export function load<Name extends keyof Packages>(name: Name): Packages[Name] {
  return createRequire(import.meta.url)(name);
}
