import modules from 'node:module';

/**
 * In a user's ESM bundle, a CommonJS package cannot `require` Node's own modules, as iconv-lite and jsonpath-plus do.
 * The bundler's stand-in falls back on a global of that name, so there is one for as long as the package loads.
 */
export function withRequire<T>(work: () => T): T {
  if ('require' in globalThis) return work();
  Reflect.set(globalThis, 'require', (name: string) => modules.createRequire('/')(name));
  try {
    return work();
  } finally {
    Reflect.deleteProperty(globalThis, 'require');
  }
}
