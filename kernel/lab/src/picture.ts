// Lighting parts of a diagram. Its nodes have the ids n0, n1, … and its edges e0-1.

const PREFIX = 'data:image/svg+xml;base64,';

/** The address of the picture at `source`, with more style rules in it. */
export function restyled(source: string, rules: string): string {
  if (!source.startsWith(PREFIX)) return source;
  const markup = atob(source.slice(PREFIX.length));
  return PREFIX + btoa(markup.replace(/<\/svg>\s*$/, () => `<style>${rules}</style></svg>`));
}

/** The rules that light whatever `selector` finds. */
export function lighting(selector: string, colour = '#e8710a', tint = 0.25): string {
  if (!selector) return '';
  const outline = `:is(${selector})>:is(circle,ellipse,rect):first-child`;
  const lines = `${selector}{color:${colour};stroke-width:2.6}`;
  return `${lines}${outline}{fill:${colour};fill-opacity:${tint}}`;
}
