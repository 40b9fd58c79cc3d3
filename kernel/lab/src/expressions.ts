// Values in Markdown cells: {eval}`M` shows M. Running the cell asks the kernel, and the results
// are kept in the cell's metadata as jupyterlab-myst keeps them.

import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { MarkdownCell } from '@jupyterlab/cells';
import { INotebookTracker, NotebookActions } from '@jupyterlab/notebook';
import type { NotebookPanel } from '@jupyterlab/notebook';
import { MimeModel } from '@jupyterlab/rendermime';
import type { IRenderMimeRegistry } from '@jupyterlab/rendermime';

import { element } from './dom';

const ROLE = '{eval}';
const KEY = 'user_expressions';
const HTML = 'text/html';
const FENCED = /^ *(`{3,}|~{3,})[^`\n]*\n[^]*?^ *\1/gm;
const CODE_SPAN = /(\{eval\})?(`+)([^]+?)\2(?!`)/g;

interface Result {
  data?: Record<string, string | string[] | undefined>;
  evalue?: string;
}

interface Stored {
  expression?: string;
  result?: Result;
}

/** A cell that is out of view is not rendered, so these come from its source. */
function expressionsIn(source: string): string[] {
  const spans = [...source.replace(FENCED, '').matchAll(CODE_SPAN)];
  return spans.filter(([, role]) => role).map(([, , , code]) => tidy(code));
}

const tidy = (code: string) => code.replace(/\n/g, ' ').trim();

async function evaluate(cell: MarkdownCell, panel: NotebookPanel): Promise<void> {
  const kernel = panel.sessionContext.session?.kernel;
  if (kernel?.name !== 'deltahat') return;
  const expressions = expressionsIn(cell.model.sharedModel.getSource());
  if (!expressions.length) return cell.model.deleteMetadata(KEY);
  const { content } = await kernel.requestExecute({
    code: '',
    silent: true,
    stop_on_error: false,
    user_expressions: Object.fromEntries(expressions.entries()),
  }).done;
  if (content.status !== 'ok' || cell.isDisposed) return;
  const results = content.user_expressions;
  const stored = expressions.map((expression, index) => ({ expression, result: results[index] }));
  cell.model.setMetadata(KEY, stored);
}

/** Puts an empty place for a value where the Markdown renderer has left the role and its code. */
function makePlaces(rendered: HTMLElement): HTMLElement[] {
  const places = [];
  for (const code of rendered.querySelectorAll(':not(pre) > code')) {
    const before = code.previousSibling;
    if (!(before instanceof Text) || !before.data.endsWith(ROLE)) continue;
    before.data = before.data.slice(0, -ROLE.length);
    const place = element('span', { class: 'dh-value', title: tidy(code.textContent ?? '') });
    code.replaceWith(place);
    places.push(place);
  }
  return places;
}

async function fill(place: HTMLElement, cell: MarkdownCell, rendermime: IRenderMimeRegistry) {
  const stored: unknown = cell.model.getMetadata(KEY);
  const entries = (Array.isArray(stored) ? stored : []) as (Stored | null)[];
  const result = entries.find(entry => entry?.expression === place.title)?.result;
  const form = (type: string) => [result?.data?.[type] ?? []].flat().join('');
  if (!form(HTML)) {
    const why = result?.evalue ?? 'run this cell for its value';
    const missing = [element('code', {}, place.title), element('small', {}, ` (${why})`)];
    return place.replaceChildren(...(form('text/plain') ? [form('text/plain')] : missing));
  }
  // Nobody signs for metadata, so its HTML is always sanitised.
  const renderer = rendermime.createRenderer(HTML);
  await renderer.renderModel(new MimeModel({ data: { [HTML]: form(HTML) }, trusted: false }));
  const line = renderer.node.querySelector('.dh > :is(p, .dh-callout):only-child');
  const shown = [...(line ?? renderer.node).childNodes];
  place.replaceChildren(...shown);
  renderer.dispose();
}

const watched = new WeakSet<MarkdownCell>();

function watch(cell: MarkdownCell, rendermime: IRenderMimeRegistry): void {
  watched.add(cell);
  const { node } = cell.renderer;
  const show = (places: Iterable<HTMLElement>) => {
    for (const place of places) void fill(place, cell, rendermime);
  };
  // A cell gives no signal when it has been rendered.
  const observer = new MutationObserver(() => show(makePlaces(node)));
  observer.observe(node, { childList: true });
  cell.disposed.connect(() => observer.disconnect());
  cell.model.metadataChanged.connect((_, { key }) => {
    if (key === KEY) show(node.querySelectorAll<HTMLElement>('.dh-value'));
  }, cell);
  show(makePlaces(node));
}

function watchCells(panel: NotebookPanel): void {
  if (panel.isDisposed) return;
  for (const cell of panel.content.widgets) {
    if (cell instanceof MarkdownCell && !watched.has(cell)) watch(cell, panel.content.rendermime);
  }
}

const plugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-deltahat:expressions',
  description: 'Machines and other values in Markdown cells.',
  autoStart: true,
  requires: [INotebookTracker],
  activate: (_app, notebooks: INotebookTracker) => {
    notebooks.widgetAdded.connect((_, panel) => {
      // The widget of a new cell is made just after the cell is announced.
      const soon = () => queueMicrotask(() => watchCells(panel));
      panel.context.model.cells.changed.connect(soon, panel);
      void panel.context.ready.then(soon);
    });
    NotebookActions.executed.connect((_, { notebook, cell }) => {
      const panel = notebooks.find(each => each.content === notebook);
      if (!panel || !(cell instanceof MarkdownCell)) return;
      evaluate(cell, panel).catch((fault: unknown) => {
        console.warn('deltahat: cannot evaluate the expressions of a cell', fault);
      });
    });
  },
};

export default plugin;
