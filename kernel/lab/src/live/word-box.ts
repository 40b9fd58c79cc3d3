// A word, and its run as it is typed. Styles are inline, since exported pages use this too.

import { element, field, keepKeys } from '../dom';
import { lighting, restyled } from '../picture';
import { run, split } from './automaton';
import { sentence, WAITING } from './protocol';
import type { Automaton, BoxControls, Line, Lit } from './protocol';

/** A longer path is shown by its two ends. */
const LONGEST_PATH = 24;
const MONO = "Menlo,Consolas,'Liberation Mono',monospace";
const PROSE = "font:16px/1.45 'STIX Two Text',Cambria,'Times New Roman',serif";
const INPUT =
  `font:14px ${MONO};width:18em;max-width:60%;padding:.25em .4em;color:inherit;` +
  'background:transparent;border:1px solid #8888;border-radius:4px';

const unlitSources = new WeakMap<HTMLImageElement, string>();

/** Lights a run in the last diagram of `output` that has this description. */
export function lightPicture(
  output: Element,
  description: string | null | undefined,
  lit: Lit | null,
): void {
  const pictures = [...output.querySelectorAll('img')];
  const picture = pictures.filter(each => each.alt === description).pop();
  if (!picture) return;
  const unlit = unlitSources.get(picture) ?? picture.src;
  unlitSources.set(picture, unlit);
  if (!lit) {
    picture.src = unlit;
    return;
  }
  const nodes = (states: number[]) => states.map(state => `#n${Number(state)}`);
  const edges = lit.edges.map(([from, to]) => `#e${Number(from)}-${Number(to)}`);
  const path = new Set([...nodes(lit.nodes), ...edges]);
  const rules = lighting([...path].join(), '#2b7bdc', 0.1) + lighting(nodes(lit.current).join());
  picture.src = restyled(unlit, rules);
}

/** The verdict and the path of one machine on the latest word. */
export class RunView {
  readonly node = element('div', { class: 'dh-run', style: PROSE, 'aria-live': 'polite' });

  constructor(
    private readonly light: (lit: Lit | null) => void,
    private readonly kernel?: Line,
  ) {}

  clear(): void {
    this.kernel?.hangUp();
    this.put(null);
  }

  show(controls: BoxControls, text: string): void {
    const { automaton, machine } = controls;
    const word = automaton && split(text, automaton.symbols);
    if (automaton && word) {
      this.kernel?.hangUp();
      this.showRun(automaton, word);
    } else if (this.kernel) {
      void this.ask(this.kernel, machine, text);
    } else {
      const alphabet = `{${automaton?.symbols.join(', ')}}`;
      this.say(`Type a word over ${alphabet} in full. Spaces may part its symbols.`);
    }
  }

  private async ask(kernel: Line, machine: string, word: string): Promise<void> {
    const reply = await kernel.ask('run', { machine, word }, () => this.say(WAITING));
    if (reply.status === 'error') this.say(sentence(reply.message));
    if (reply.status !== 'ok') return;
    this.node.innerHTML = reply.html;
    this.light(reply);
  }

  private say(message: string): void {
    this.put(null, callout('#b87400', message));
  }

  private put(lit: Lit | null, ...lines: Node[]): void {
    this.node.replaceChildren(...lines);
    this.light(lit);
  }

  private showRun(automaton: Automaton, word: string[]): void {
    const { visited, edges, accepted } = run(automaton, word);
    const read = visited.length - 1;
    const current = visited[read];
    const verdict = element('b', {}, accepted ? 'Accepted.' : 'Rejected.');
    const end = place(automaton, current);
    let reason = [' It is stuck in ', end, ', with no move on ', symbol(word[read] ?? ''), '.'];
    if (read === word.length) {
      const ending = automaton.deterministic
        ? `is ${accepted ? '' : 'not '}final`
        : `holds ${accepted ? 'a' : 'no'} final state`;
      reason = [read ? ' It ends in ' : ' On ε it ends in ', end, `, which ${ending}.`];
    }
    const line = callout(accepted ? '#1e9150' : '#dc4437', verdict, ...reason);
    this.put({ nodes: visited.flat(), edges, current }, line, path(automaton, word, visited));
  }
}

function callout(colour: string, ...parts: (Node | string)[]): HTMLElement {
  const colours = `border-left:3px solid ${colour};background:${colour}21`;
  const style = `margin:.4em 0;padding:.35em .8em;${colours}`;
  return element('div', { class: 'dh-callout', style }, ...parts);
}

function symbol(text: string): HTMLElement {
  return element('samp', { style: `font:.88em ${MONO}` }, text);
}

/** A state of a DFA, or a set of an NFA's, with `q0` set as the diagram has it. */
function place(automaton: Automaton, states: number[]): HTMLElement {
  const names = states.map(state => automaton.states[state]).join(', ');
  const whole = automaton.deterministic ? names : `{${names}}`;
  const set = element('span');
  for (const [piece, letters, digits] of whole.matchAll(/(\p{L}+)(\d*)|[^\p{L}]+/gu)) {
    if (letters) set.append(element('i', {}, letters), element('sub', {}, digits));
    else set.append(piece);
  }
  return set;
}

function path(automaton: Automaton, word: string[], visited: number[][]): HTMLElement {
  const line = element('p', { class: 'dh-path', style: 'margin:.4em 0' });
  visited.forEach((states, read) => {
    if (read > LONGEST_PATH / 2 && read < visited.length - LONGEST_PATH / 2) {
      if (read === LONGEST_PATH / 2 + 1) line.append(' …');
      return;
    }
    if (read) line.append(' –', symbol(word[read - 1]), '→ ');
    line.append(place(automaton, states));
  });
  return line;
}

export interface WordBox {
  node: HTMLElement;
  /** Runs the word again, as when the machine has changed. */
  refresh(): void;
}

/** A field whose word goes to `follow`. An empty field is ε while it has the focus. */
export function wordBox(
  view: { node?: HTMLElement; clear(): void },
  follow: (word: string) => void,
  title = 'Try a word',
): WordBox {
  const input = field('Word', { placeholder: 'ε', style: INPUT });
  const caption = element('span', { style: 'font:13px sans-serif;opacity:.75' }, title);
  const label = element('label', {
    style: 'display:flex;gap:.6em;align-items:center;margin:.4em 0',
  });
  label.append(caption, input);
  const node = element('div', { class: 'dh-live dh-word-box' }, label, view.node ?? '');
  keepKeys(input);

  function refresh(): void {
    if (input.value || document.activeElement === input) follow(input.value);
    else view.clear();
  }

  input.oninput = refresh;
  input.onfocus = refresh;
  // What is under the pointer must stay there until a click elsewhere has ended.
  input.onblur = () => input.value || setTimeout(refresh, 300);
  return { node, refresh };
}
