// The controls of a run. Its markup is the static trace, with the frames in an attribute. Styles
// are inline, since this also runs where there is no extension.

import { element, keepKeys } from './dom';
import { lighting, restyled } from './picture';

type Strip = [label: string, cells: string | string[], heads: number[], read: number, up: number];
/** The caption is HTML from the kernel, and `lit` a selector of parts of the diagram. */
type Frame = [caption: string, lit: string, strips: Strip[]];

const MILLISECONDS_A_STEP = 700;
const BUTTON =
  'font:13px sans-serif;height:2em;min-width:2.4em;color:inherit;background:#8882;' +
  'border:1px solid #8886;border-radius:4px;cursor:pointer';
const CELL =
  'border:1px solid #888;margin:0 -1px -1px 0;padding:.25em .3em;min-width:1.1em;white-space:pre;';

/** Every output brings its own copy of this script, so the mark is kept on the element. */
type Root = HTMLElement & { dhReady?: boolean };

export function activateSteppers(within: ParentNode): void {
  for (const root of within.querySelectorAll<Root>('.dh-stepper[data-frames]')) {
    if (!root.dhReady) activate(root);
    root.dhReady = true;
  }
}

function stripView([label, symbols, heads, read, isUpright]: Strip): HTMLElement {
  const flow = isUpright
    ? 'inline-flex;flex-direction:column;vertical-align:top;margin-right:1em'
    : 'flex;flex-wrap:wrap;align-items:center;row-gap:3px';
  const titleStyle = `min-width:3.2em;opacity:.7;text-align:${isUpright ? 'center' : 'left'}`;
  const row = element('div', { style: `margin:.4em 0;text-align:center;display:${flow}` });
  row.append(element('small', { style: titleStyle }, label));
  const cells = [...symbols];
  const size = cells.length;
  if (!size || heads.includes(size)) cells.push('\xa0');
  cells.forEach((cell, index) => {
    let style = CELL;
    if (index === size) style += 'border-style:dashed;';
    if (heads.includes(index)) style += 'background:#e8710a40;box-shadow:inset 0 -3px #e8710a';
    else if (index < read) style += 'opacity:.4';
    row.append(element('samp', { style }, cell));
  });
  return row;
}

/** Puts a copy in place of the diagram, which stays for print. Gives a way to light the copy. */
function livePicture(side: Element): (lit: string) => void {
  const still = side.querySelector('img');
  if (!still) return () => undefined;
  const live = still.cloneNode() as HTMLImageElement;
  live.className = 'dh-diagram dh-live';
  live.style.display = 'block';
  still.classList.add('dh-still');
  still.style.display = 'none';
  still.before(live);
  return lit => (live.src = restyled(still.src, lighting(lit)));
}

/** Marks the current line. A trace that keeps its outcome for the end hides the later ones. */
function markLines(root: HTMLElement, at: number, isLast: boolean): void {
  const outcomes = root.querySelectorAll<HTMLElement>('.dh-outcome');
  for (const outcome of outcomes) outcome.style.visibility = isLast ? '' : 'hidden';
  root.querySelectorAll<HTMLElement>('.dh-line').forEach((line, index) => {
    line.classList.toggle('dh-current', index === at);
    line.style.backgroundColor = index === at ? '#e8710a30' : 'transparent';
    line.style.visibility = outcomes.length && index > at && !isLast ? 'hidden' : '';
  });
}

function activate(root: HTMLElement): void {
  // A copy of a live output arrives with controls that no longer work.
  root.querySelectorAll('.dh-live').forEach(stale => stale.remove());
  const frames = JSON.parse(root.dataset.frames ?? '') as Frame[];
  const last = frames.length - 1;
  const side = root.firstElementChild ?? root;
  const light = livePicture(side);
  let at = 0;
  let timer = 0;

  function show(step: number): void {
    at = Math.max(0, Math.min(last, step));
    const [words, lit, rows] = frames[at];
    slider.value = String(at);
    count.textContent = `${at} / ${last}`;
    caption.innerHTML = words;
    light(lit);
    strips.replaceChildren(...rows.map(stripView));
    markLines(root, at, at === last);
  }

  function stop(): void {
    clearInterval(timer);
    timer = 0;
    play.textContent = 'Play';
  }

  function go(step: number): void {
    stop();
    show(step);
  }

  function toggle(): void {
    if (timer) return stop();
    show(at === last ? 0 : at + 1);
    play.textContent = 'Pause';
    const advance = () => (at < last && root.isConnected ? show(at + 1) : stop());
    timer = setInterval(advance, MILLISECONDS_A_STEP);
  }

  function control(title: string, sign: string, action: () => void): HTMLElement {
    const made = element('button', { style: BUTTON, title, 'aria-label': title }, sign);
    made.onclick = action;
    return made;
  }

  const play = control('Play', 'Play', toggle);
  play.style.width = '4.2em';
  const slider = element('input', {
    type: 'range',
    max: last,
    'aria-label': 'Step',
    style: 'flex:1;min-width:4em;max-width:14em;accent-color:#e8710a',
  });
  slider.oninput = () => go(Number(slider.value));
  const count = element('small', { class: 'dh-count', style: 'white-space:nowrap' });
  const bar = element('div', { style: 'display:flex;gap:.3em;align-items:center' });
  bar.append(control('Back', '←', () => go(at - 1)));
  bar.append(control('Forward', '→', () => go(at + 1)));
  bar.append(play, slider, count);
  const caption = element('div', {
    style: 'margin:.5em 0;min-height:1.5em',
    'aria-live': 'polite',
  });
  const strips = element('div');
  const style = 'margin:.5em 0;width:min-content;min-width:max(100%,min(24em,80vw))';
  side.append(element('div', { class: 'dh-live', style }, bar, caption, strips));

  root.tabIndex = 0;
  keepKeys(root);
  root.onkeydown = event => {
    const step = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last }[event.key];
    if (step !== undefined) go(step);
    else if (event.key === ' ' && event.target === root) toggle();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  show(0);
}
