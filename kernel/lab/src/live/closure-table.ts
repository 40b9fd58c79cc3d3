// Makes each entry of `closure_table()` open its proof or counterexample.

import { button, element, keepKeys } from '../dom';
import { activateSteppers } from '../stepper';
import { sentence, WAITING } from './protocol';
import type { ClosureControls } from './protocol';
import type { Surroundings } from './surroundings';

export function closureTable(
  controls: ClosureControls,
  output: HTMLElement,
  surroundings: Surroundings,
): HTMLElement {
  const kernel = surroundings.line();
  const hint = element('p', { class: 'dh-hint dh-live' }, 'Click an entry to see why.');
  const argument = element('div', { class: 'dh-argument', 'aria-live': 'polite' }, hint);
  let opened: HTMLElement | undefined;

  const say = (message: string) =>
    argument.replaceChildren(element('p', { class: 'dh-message' }, message));

  async function open(entry: HTMLElement, family: string, operation: string): Promise<void> {
    opened?.setAttribute('aria-expanded', 'false');
    opened = entry === opened ? undefined : entry;
    if (!opened) {
      kernel.hangUp();
      return argument.replaceChildren(hint);
    }
    entry.setAttribute('aria-expanded', 'true');
    const reply = await kernel.ask('closure', { class: family, operation }, () => say(WAITING));
    const code = `closure(${family}, ${operation})`;
    if (reply.status === 'error') say(sentence(reply.message));
    else if (reply.status === 'ok') argument.innerHTML = reply.html;
    else return;
    activateSteppers(argument);
    const write = button('Write into a new cell', code, () => surroundings.addCell(code));
    argument.prepend(element('div', { class: 'dh-bar dh-live' }, element('code', {}, code), write));
  }

  const isName = (name?: string) => name !== undefined && /^\w+$/.test(name);
  const rows = output.querySelector('table')?.tBodies[0]?.rows ?? [];
  [...rows].forEach((row, rowIndex) => {
    [...row.cells].slice(1).forEach((cell, column) => {
      const family = controls.classes[column];
      const operation = controls.operations[rowIndex];
      if (!isName(family) || !isName(operation)) return;
      const title = `closure(${family}, ${operation})`;
      const entry = button('', title, () => void open(entry, family, operation));
      entry.className = 'dh-entry';
      entry.setAttribute('aria-expanded', 'false');
      keepKeys(entry);
      entry.append(...cell.childNodes);
      cell.append(entry);
    });
  });
  return argument;
}
