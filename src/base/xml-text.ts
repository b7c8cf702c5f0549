const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

export function escapeXml(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (char) => ESCAPES[char] as string);
}

export function escapeText(text: string): string {
  return escapeXml(text, /[&<>\r]/g);
}

export function attributeText(name: string, value: string): string {
  return ` ${name}="${escapeXml(value, /[&<>"\t\n\r]/g)}"`;
}

export function declarationText(prefix: string, uri: string): string {
  return attributeText(prefix === '' ? 'xmlns' : `xmlns:${prefix}`, uri);
}
