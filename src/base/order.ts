/** Orders by code point, as UTF-8 does. `<` orders by UTF-16 unit, which puts an emoji before U+FFFD. */
export function compareText(a: string, b: string): number {
  for (let at = 0; at < a.length && at < b.length; ) {
    const [left, right] = [a.codePointAt(at) as number, b.codePointAt(at) as number];
    if (left !== right) return left - right;
    at += left > 0xffff ? 2 : 1;
  }
  return a.length - b.length;
}
