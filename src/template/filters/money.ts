// What may stand around an amount. Units are listed, since an unknown word may be a factor (5 M€, 5 MIO) or a sign (5 DR).

/** Any currency sign but those for a part of a unit, such as the cent. */
const SIGN = '(?![¢￠₥₰])\\p{Sc}';
const COUNTRY = 'US|U|AU|A|CAN|Can|CA|C|NZ|HK|SG|S|BR|R|MX|Mex|NT|N|AR|CLP|CL|COL|CO|RD|TT|EC|BZ|J|MOP';
const SIGNS = `(?:${COUNTRY})\\$|\\$ ?(?:US|CA|AU|NZ)(?![A-Z])|(?:CN|JP)¥|(?:E|GB)£|${SIGN}`;
const SHORT_NAMES = '(?:[DNS]?kr|Kr|Rs|Rp|S?Fr|fr|zł|Kč|Ft|kn|din|лв|руб|р|грн|Bs|S/)\\.?';
const NAMES = `${SHORT_NAMES}|RM|TL|DM|KSh|Ksh|lei|Lei|[Ee]uros?|đ|円|元|원|R(?= ?[-(\\d])`;
const UNIT = `${SIGNS}|[A-Z]{3}|${NAMES}`;

/** In use, but not in every runtime's list of ISO 4217. */
const OTHER_CODES = ['RMB', 'NIS', 'NTD', 'CNH', 'XCG', 'ZWG', 'SLE', 'VED', 'BTC', 'ETH'];

/** Where brackets and signs may stand, once the units are gone. */
const SIGNED = /^(?:[-+]?#|#[-+]|\(#\))$/;

/** Gives a reader that takes the units off an amount, and puts its sign first. The digits are not checked. */
export function amountReader(mark: string): (text: string) => string | undefined {
  // The dash of 5,- stands for no cents, and is no minus.
  const digits = `([.,]?\\d(?:[\\d.,'’\\s]*\\d)?(?:[eE][-+]?\\d+)?)(?:[${mark}](?:--?|—)?)?`;
  const token = new RegExp(`\\s*(?:([-+()])|${digits}|(${UNIT}))`, 'uy');
  const sign = new RegExp(SIGN, 'u');
  let codes: Set<string> | undefined;
  const isKnown = (unit: string): boolean => {
    if (!/^[A-Z]{3}$/.test(unit)) return true;
    codes ??= new Set([...Intl.supportedValuesOf('currency'), ...OTHER_CODES]);
    return codes.has(unit);
  };
  return (written) => {
    const text = /[−–\u200e\u200f]/.test(written)
      ? written
          .replace(/[−–]/g, '-')
          .replace(/[\u200e\u200f]/g, '')
          .trim()
      : written;
    const units: string[] = [];
    let [shape, numeral] = ['', ''];
    for (token.lastIndex = 0; token.lastIndex < text.length; ) {
      const found = token.exec(text);
      if (!found) return undefined;
      if (found[3]) units.push(found[3]);
      else shape += found[1] ?? '#';
      numeral = found[2] ?? numeral;
    }
    if (!SIGNED.test(shape) || !units.every(isKnown)) return undefined;
    // A sign may have a code beside it, as in $5 USD.
    if (units.length > 1 && (units.length > 2 || units.filter((unit) => sign.test(unit)).length !== 1))
      return undefined;
    if (units.length > 0 && hasDashForZero(text)) return undefined;
    return shape.includes('-') || shape[0] === '(' ? `-${numeral}` : numeral;
  };
}

/** On a German or Swiss price list, -,50 is 50 cents. */
const hasDashForZero = (text: string): boolean => /-,\d/.test(text) || (/-\.\d/.test(text) && /fr|CHF/i.test(text));

export function amountHint(text: string): string | undefined {
  if (/(?<![a-z])(?:[CD]R|DB)(?![a-z])|\d ?[CDSH]$/i.test(text))
    return "Whether a credit or a debit is negative depends on whose account it is. Say which first, as with replace(/ ?CR$/, '') => replace(/ ?DR$/, '-').";
  if (/\d ?(?:[kKMBT](?![a-zA-Z])|[kKMT][A-Z]{3}|(?:m|bn|mn|[Mm]io|Mrd|Tsd)\b)/.test(text))
    return "A factor such as k or M is not read. Turn it into a power first, as with replace(/k/, 'e3').";
  if (hasDashForZero(text)) return "The dash may be a minus or a zero. Say which first, as with replace(/-/, '0').";
  if (/^\D*[-–—]\D*$/.test(text)) return "If a dash alone means nothing owed, put replace(/^\\D*$/, '0') first.";
  if ((text.match(/[-+−–(]/g)?.length ?? 0) > 1) return 'It has two signs. Take one out first, with replace().';
  return /\d[.,]\d/.test(text)
    ? "money('.') reads $1,234.50 and money(',') reads 1.234,50 €. Take any other text out first, with replace()."
    : undefined;
}
