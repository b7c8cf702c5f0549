/** Orders by code point, as UTF-8 does. `<` orders by UTF-16 unit, which puts an emoji before U+FFFD. */
export function compareText(a: string, b: string): number {
  for (let at = 0; at < a.length && at < b.length; ) {
    const [left, right] = [a.codePointAt(at) as number, b.codePointAt(at) as number];
    if (left !== right) return left - right;
    at += left > 0xffff ? 2 : 1;
  }
  return a.length - b.length;
}

const TIME = /^(\d{4}-\d\d-\d\dT\d\d:\d\d)(?::(\d\d)(?:\.(\d+))?)?(Z|[-+]\d\d:\d\d)?$/;

/** A text whose order by code point is that of a report: an ISO time is respelt, so that it sorts as its instant. */
export function orderKey(text: string): string {
  const [, clock, second = '00', fraction = '', zone] = (text[10] === 'T' && TIME.exec(text)) || [];
  if (clock === undefined) return text;
  const minute = zone && zone !== 'Z' ? new Date(clock + zone).toJSON()?.slice(0, -8) : clock;
  if (minute === undefined) return text;
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  // A local time never equals an instant, and the mark that says so sorts before any further digit.
  return `${minute}:${second}${end ? `.${fraction.slice(0, end)}` : ''}${zone ? '\0' : ''}`;
}

/** The number that a text spells, near enough to order it by; NaN for any other text, and for a code such as 007. */
export function speltNumber(text: string): number {
  return /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(text) ? Number(text) : Number.NaN;
}
