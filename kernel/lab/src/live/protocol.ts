// What a live output stores, and what it says to the kernel. The other half is in
// kernel/library/src/live/.

export const MIME_TYPE = 'application/vnd.deltahat.live.v1+json';

export interface Automaton {
  deterministic: boolean;
  states: string[];
  symbols: string[];
  start: number;
  finals: number[];
  /** The JSON of a list of moves. */
  moves: string;
}

/** Indices into the states and the symbols. An ε-move has no symbol. */
export type Move = [from: number, symbol: number | null, to: number];

export interface BoxControls {
  kind: 'box';
  /** Cell text that gives the machine. */
  machine: string;
  /** The text names the machine, which was too large to store. */
  by_name?: boolean;
  automaton?: Automaton;
  /** The description of its diagram. */
  picture?: string | null;
}

export interface WorkbenchControls {
  kind: 'workbench';
  operations: [name: string, title: string][];
  operation: string;
  operands: [string, string];
  minimal: boolean;
}

export interface ClosureControls {
  kind: 'closure';
  classes: string[];
  operations: string[];
}

export interface EditorControls {
  kind: 'editor';
  keyword: string;
  name: string;
  /** What stands in `edit(…)`, unless that is long. */
  argument: string | null;
  /** The machine's block, with a place for every state. A blank sheet has none. */
  source?: string;
  /** The block in the cell is all there is to go by. */
  unfinished?: boolean;
  box?: BoxControls | null;
}

export type Controls = BoxControls | WorkbenchControls | ClosureControls | EditorControls;

/** The states and edges of a run, and where it ends. */
export interface Lit {
  nodes: number[];
  edges: [number, number][];
  current: number[];
}

export interface Operand {
  text: string;
  edited: boolean;
}

/** A part of the workbench, or the message that stands in its place. */
export interface Pane {
  html?: string;
  box?: BoxControls;
  message?: string;
}

/** Each `ask`, with the rest of its request and its reply. All `html` is escaped by the kernel. */
export interface Exchanges {
  run: {
    request: { machine: string; word: string };
    reply: Lit & { html: string };
  };
  explore: {
    request: { operation: string; operands: Operand[]; minimal: boolean };
    reply: { operands: Pane[]; result?: Pane; venn?: Pane; code?: string };
  };
  closure: {
    request: { class: string; operation: string };
    reply: { html: string };
  };
  drawing: {
    request: { block: string; name: string };
    reply: { bundle: Record<string, string | EditorControls>; warnings: string[] };
  };
}

export type Reply<Ask extends keyof Exchanges> =
  | ({ status: 'ok' } & Exchanges[Ask]['reply'])
  | { status: 'error'; message: string }
  /** A later request has taken its place. */
  | { status: 'abandoned' };

/** One control's line to the kernel. `onWait` is called if the reply is slow to come. */
export interface Line {
  ask<Ask extends keyof Exchanges>(
    ask: Ask,
    request: Exchanges[Ask]['request'],
    onWait: () => void,
  ): Promise<Reply<Ask>>;
  /** Abandons the request that is under way. */
  hangUp(): void;
}

export const WAITING = 'Waiting for the kernel…';

/** A message of the kernel's as a sentence. */
export function sentence(message: string): string {
  const capitalised = message.replace(/^[a-z]+\b(?= )/, w => w[0].toUpperCase() + w.slice(1));
  return /[.?…]$/.test(capitalised) ? capitalised : `${capitalised}.`;
}
