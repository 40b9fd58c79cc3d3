// Building elements. A string is always put in as text, never as markup.

type Child = Node | string;
type Attributes = Record<string, string | number>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  return filled(made, attributes, children);
}

function filled<T extends Element>(made: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export function button(label: string, title: string, action: () => void): HTMLButtonElement {
  const made = element('button', { type: 'button', title }, label);
  made.onclick = action;
  return made;
}

/** A line for symbols, which the browser must not correct. */
export function field(label: string, attributes: Attributes = {}): HTMLInputElement {
  return element('input', {
    type: 'text',
    'aria-label': label,
    autocomplete: 'off',
    autocapitalize: 'off',
    spellcheck: 'false',
    ...attributes,
  });
}

/** Stops JupyterLab from taking the keys pressed in `control` as its own commands. */
export function keepKeys(control: HTMLElement): void {
  control.dataset.lmSuppressShortcuts = 'true';
}
