// Finding the structure of cell text, as the kernel's scanner does.

// After a letter or a bracket, an apostrophe is a prime.
const QUOTATION = /"(?:[^"\\\n]|\\.)*"|(?<![\p{L}\p{N}_')\]}])'(?:''|(?:[^'\\\n]|\\.)+')/u;
const HIDDEN = new RegExp(`${QUOTATION.source}|//.*`, 'gu');
const PAIRS = ['()', '[]', '{}'];

/** `text` with each quotation as underscores and each comment as spaces, all in their places. */
export function masked(text: string): string {
  return text.replace(HIDDEN, found => (found.startsWith('//') ? ' ' : '_').repeat(found.length));
}

export function comments(text: string): string[] {
  return (text.match(HIDDEN) ?? []).filter(found => found.startsWith('//'));
}

/** The parts of `text` between the separators that are outside brackets and quotations. */
export function splitAt(text: string, separator: string): string[] {
  const mask = masked(text);
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < mask.length; at++) {
    if ('([{'.includes(mask[at])) depth++;
    if (')]}'.includes(mask[at])) depth--;
    if (depth === 0 && at >= start && mask.startsWith(separator, at)) {
      parts.push(text.slice(start, at));
      start = at + separator.length;
    }
  }
  return [...parts, text.slice(start)].map(part => part.trim());
}

/** The place just after the bracket that closes the one at `open`, in masked text. */
export function closeOf(mask: string, open: number): number | null {
  const closer = PAIRS.find(pair => pair[0] === mask[open])?.[1];
  let depth = 0;
  for (let at = open; at < mask.length; at++) {
    if (mask[at] === mask[open]) depth++;
    if (mask[at] === closer && --depth === 0) return at + 1;
  }
  return null;
}

export function quote(name: string): string {
  return `'${name.replace(/['\\]/g, sign => (sign === "'" ? '\\x27' : '\\\\'))}'`;
}

export function unquote(token: string): string {
  if (!token.startsWith("'")) return token;
  const escapes: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
  const unescaped = (_: string, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (escapes[code] ?? code);
  return token.slice(1, -1).replace(/\\(x[\da-f]{2}|.)/gi, unescaped);
}

/**
 * What was typed, made fit to be part of one line of a block. A sign that would end the line or
 * the block, or start a comment, is quoted, and so becomes a symbol.
 */
export function contained(typed: string): string {
  const text = typed.replace(/\s+/g, ' ').trim();
  const mask = text.replace(new RegExp(QUOTATION, 'gu'), found => '_'.repeat(found.length));
  const unsafe = new Set<number>();
  const open: number[] = [];
  for (let at = 0; at < mask.length; at++) {
    const sign = mask[at];
    const isStrayQuote = sign === "'" && !/[\p{L}\p{N}_']/u.test(text[at - 1] ?? '');
    if (';"'.includes(sign) || isStrayQuote) unsafe.add(at);
    else if (sign === '/' && mask[at - 1] === '/') unsafe.add(at);
    else if ('([{'.includes(sign)) open.push(at);
    else if (PAIRS.includes(mask[open[open.length - 1]] + sign)) open.pop();
    else if (')]}'.includes(sign)) unsafe.add(at);
  }
  for (const at of open) unsafe.add(at);
  const signs = text.split('').map((sign, at) => (unsafe.has(at) ? ` ${quote(sign)} ` : sign));
  return signs.join('').replace(/ +/g, ' ').replace(/' ,/g, "',").trim();
}
