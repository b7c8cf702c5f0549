/** Orders by code point, as UTF-8 does. `<` orders by UTF-16 unit, which puts an emoji before U+FFFD. */
export function compareText(a: string, b: string): number {
  for (let at = 0; at < a.length && at < b.length; ) {
    const [left, right] = [a.codePointAt(at) as number, b.codePointAt(at) as number];
    if (left !== right) return left - right;
    at += left > 0xffff ? 2 : 1;
  }
  return a.length - b.length;
}

/** ISO 8601, also as databases, git and `ls` write it: with blanks, and an offset of `+02` or `+0200`. */
const TIME =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?(?: ?(Z|UTC|([-+]\d\d)(?::?(\d\d))?))?$/;

/** A text whose order by code point is that of a report: an ISO time is respelt, so that it sorts as its instant. */
export function orderKey(text: string): string {
  const time = text[4] === '-' && TIME.exec(text);
  if (!time) return text;
  const [, day, hour, minutes = '00', second = '00', fraction = '', zone, zoneHours, zoneMinutes = '00'] = time;
  const clock = `${day}T${hour}:${minutes}`;
  const minute = zoneHours ? new Date(`${clock}${zoneHours}:${zoneMinutes}`).toJSON()?.slice(0, -8) : clock;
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
