import type { Platform } from './platform.js';

let utf8: InstanceType<typeof TextDecoder> | undefined;

export const platform: Platform = {
  // A page cannot stop its own code. Only ending a worker can.
  finishesWithin(_, work) {
    work();
    return true;
  },
  withRequire: (work) => work(),
  // A page's security policy may report even an attempt.
  makeFunction: () => undefined,
  heap: () => undefined,
  collectGarbage() {},
  fromUtf8(bytes) {
    utf8 ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    try {
      return utf8.decode(bytes);
    } catch {
      return undefined;
    }
  },
  isUtf8: (bytes) => platform.fromUtf8(bytes) !== undefined,
  fromAscii: (bytes) => new TextDecoder('latin1').decode(bytes),
  utf8Reader: (bytes) => (start, end) => platform.fromUtf8(bytes.subarray(start, end)) as string,
  copyCodes(text, codes) {
    for (let at = 0; at < text.length; at++) codes[at] = text.charCodeAt(at);
  },
  charset: () => undefined,
  gzip: undefined,
  inflate: () => undefined,
};
