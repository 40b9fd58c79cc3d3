// `explore(A, B)`: the operands, the result and the Venn diagram follow what is typed.

import { button, element, field, keepKeys } from '../dom';
import { sentence, WAITING } from './protocol';
import type { BoxControls, Line, Pane, WorkbenchControls } from './protocol';
import type { Surroundings } from './surroundings';
import { lightPicture, RunView, wordBox } from './word-box';
import type { WordBox } from './word-box';

/** An operand, the result or the Venn diagram. */
class PaneView {
  readonly node: HTMLElement;
  readonly run: RunView;
  private readonly body = element('div', { class: 'dh-pane-body' });
  private readonly message = element('p', { class: 'dh-message', role: 'status' });
  private machine?: BoxControls;

  constructor(name: string, kernel: Line, ...heading: (Node | string)[]) {
    this.run = new RunView(lit => lightPicture(this.body, this.machine?.picture, lit), kernel);
    this.node = element('section', { class: 'dh-pane', 'aria-label': name });
    this.node.append(element('div', { class: 'dh-pane-head' }, ...heading));
    this.node.append(this.message, this.body, this.run.node);
  }

  /** While an entry is invalid, the last picture stays, faded, so that the page keeps still. */
  show(pane: Pane | undefined): void {
    this.run.clear();
    this.machine = pane?.box;
    this.message.textContent = pane?.message ? sentence(pane.message) : '';
    this.body.classList.toggle('dh-stale', pane?.html === undefined);
    if (pane?.html !== undefined) this.body.innerHTML = pane.html;
  }

  follow(word: string): void {
    if (this.machine) this.run.show(this.machine, word);
  }
}

export class Workbench {
  readonly node = element('div', { class: 'dh-workbench dh-unstarted' });
  private readonly kernel: Line;
  private readonly operation = element('select', { 'aria-label': 'Operation' });
  private readonly form = element('select', { 'aria-label': 'Form of the result' });
  private readonly fields = ['A', 'B'].map(letter => field(`Operand ${letter}`));
  private readonly status = element('p', { class: 'dh-message', role: 'status' });
  private readonly formula = element('span');
  private readonly code = element('code');
  private readonly write: HTMLButtonElement;
  private readonly operands: PaneView[];
  private readonly result: PaneView;
  private readonly venn: PaneView;
  private readonly word: WordBox;
  private isUpToDate = false;

  constructor(
    private readonly controls: WorkbenchControls,
    surroundings: Surroundings,
    private readonly showPicture: (isShown: boolean) => void,
  ) {
    this.kernel = surroundings.line();
    for (const [value, title] of controls.operations) {
      this.operation.append(element('option', { value }, title));
    }
    this.operation.value = controls.operation;
    this.form.append(element('option', { value: 'built' }, 'as built'));
    this.form.append(element('option', { value: 'minimal' }, 'minimal'));
    this.form.value = controls.minimal ? 'minimal' : 'built';
    this.operation.onchange = () => this.update();
    this.form.onchange = () => this.update();

    this.operands = this.fields.map((input, index) => {
      input.value = controls.operands[index];
      input.placeholder = 'a regex, a description or a name';
      input.oninput = () => this.update();
      const letter = 'AB'[index];
      return new PaneView(letter, surroundings.line(), element('i', {}, letter), '=', input);
    });
    this.result = new PaneView('Result', surroundings.line(), this.formula, this.form);
    this.venn = new PaneView('Venn diagram', surroundings.line(), 'Sample words');

    const running = [...this.operands, this.result];
    const clear = () => running.forEach(pane => pane.run.clear());
    this.word = wordBox({ clear }, word => running.forEach(pane => pane.follow(word)));
    this.write = button('Write into a new cell', 'Add a cell with this code, and run it', () =>
      surroundings.addCell(this.code.textContent ?? ''),
    );
    this.write.disabled = true;

    const panes = [...running, this.venn].map(pane => pane.node);
    this.node.append(
      element('div', { class: 'dh-bar dh-live' }, this.operation, this.word.node),
      this.status,
      element('div', { class: 'dh-panes' }, ...panes),
      element('div', { class: 'dh-bar dh-live' }, this.code, this.write),
    );
    keepKeys(this.node);
    // The names that were missing may have been bound since.
    this.node.addEventListener('focusin', () => this.isUpToDate || this.update());
  }

  update(): void {
    this.isUpToDate = true;
    this.write.disabled = true;
    void this.ask();
  }

  private async ask(): Promise<void> {
    const operands = this.fields.map(({ value }, index) => ({
      text: value,
      edited: value !== this.controls.operands[index],
    }));
    const request = {
      operation: this.operation.value,
      operands,
      minimal: this.form.value === 'minimal',
    };
    const reply = await this.kernel.ask('explore', request, () => this.showOnly(WAITING));
    if (reply.status === 'abandoned') return;
    if (reply.status === 'error') {
      this.isUpToDate = false;
      return this.showOnly(sentence(reply.message));
    }
    this.isUpToDate = reply.code !== undefined;
    this.operands.forEach((pane, index) => {
      pane.show(reply.operands[index]);
      pane.node.hidden = index >= reply.operands.length;
    });
    this.result.show(reply.result);
    this.venn.show(reply.venn);
    this.formula.textContent = this.operation.selectedOptions[0].text;
    this.code.textContent = reply.code ?? '';
    this.write.disabled = !this.isUpToDate;
    this.word.refresh();

    // The stored picture stays until there is something to put in its place.
    if (this.isUpToDate) {
      this.node.classList.remove('dh-unstarted');
      this.showPicture(false);
    }
    const isUntouched = operands.every(operand => !operand.edited);
    const needsNames = isUntouched && reply.operands.some(pane => pane.message);
    this.status.textContent = needsNames ? 'Run the cells above to use the workbench.' : '';
  }

  /** Says `message`, and fades what no longer answers to the fields. */
  private showOnly(message: string): void {
    this.status.textContent = message;
    this.code.textContent = '';
    for (const pane of [...this.operands, this.result, this.venn]) pane.show(undefined);
  }
}
