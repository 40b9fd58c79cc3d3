// Working shown one step at a time. Its markup is the working in full, with the scenes in an
// attribute. Styles are inline, since this also runs where there is no extension.

import { button, element, keepKeys } from '../dom';
import { restyled } from '../picture';
import { unscroll, zoomToFit } from './fit';

/** Titles, words and pictures are HTML from the kernel. There is a rule for each diagram. */
interface Scene {
  title: string;
  words: string;
  picture: number;
  rules: string[];
}
interface Film {
  pictures: string[];
  scenes: Scene[];
}

/** Every output brings its own copy of this script, so the mark is kept on the element. */
type Root = HTMLElement & { dhReady?: boolean };

const SMALLEST = 0.05;
const LARGEST_WORDS = 1.35;
const LARGEST_PICTURE = 1.6;
const BUTTON =
  'font:13px sans-serif;height:2em;min-width:2.4em;color:inherit;background:#8882;' +
  'border:1px solid #8886;border-radius:4px;cursor:pointer';
const PANE = 'min-width:0;min-height:0;overflow:hidden;display:flex;flex-direction:column';
/** The ways to share a scene between its picture and its words, and the picture's share. */
const LAYOUTS: [direction: string, share: number][] = [
  ['row', 50],
  ['row', 62],
  ['row', 38],
  ['row', 74],
  ['column', 55],
  ['column', 72],
  ['column', 38],
];

export function activateSteps(within: ParentNode): void {
  for (const root of within.querySelectorAll<Root>('.dh-steps[data-scenes]')) {
    if (!root.dhReady) new Player(root).start();
    root.dhReady = true;
  }
}

class Player {
  private readonly film: Film;
  private at = 0;
  /** For each picture, the layout that suits all its scenes, so that it stands still. */
  private readonly layouts = new Map<number, (typeof LAYOUTS)[number]>();
  private readonly title = element('b', { style: 'font-size:1.25em' });
  private readonly picture = element('div', { style: 'margin:auto;width:max-content' });
  private readonly words = element('div', { style: 'margin:auto 0', 'aria-live': 'polite' });
  private readonly picturePane = element('div', { style: PANE }, this.picture);
  private readonly wordsPane = element('div', { style: PANE + ';flex:1' }, this.words);
  private readonly stage = element('div', { style: 'flex:1;min-height:0;display:flex;gap:1em' });
  private readonly slider = element('input', { type: 'range', 'aria-label': 'Step' });
  private readonly count = element('small', { class: 'dh-count' });

  constructor(private readonly root: HTMLElement) {
    this.film = JSON.parse(root.dataset.scenes ?? '') as Film;
  }

  start(): void {
    const { root, slider, stage } = this;
    // A copy of a live output arrives with controls that no longer work.
    root.querySelector(':scope>.dh-live')?.remove();
    root.querySelector<HTMLElement>('.dh-still')?.style.setProperty('display', 'none');
    stage.append(this.picturePane, this.wordsPane);
    const size = 'width:100%;aspect-ratio:16/9;max-height:76vh;min-height:0';
    const style = `${size};display:flex;flex-direction:column;gap:.5em;margin:.4em 0`;
    root.append(element('div', { class: 'dh-live', style }, this.title, stage, this.controls()));
    root.tabIndex = 0;
    keepKeys(root);
    root.onkeydown = event => this.onKey(event);
    slider.oninput = () => this.show(Number(slider.value));
    // An output has no size until it is put on the page.
    new ResizeObserver(() => {
      this.layouts.clear();
      this.show(this.at);
    }).observe(stage);
    this.show(0);
  }

  private controls(): HTMLElement {
    const back = button('←', 'Back', () => this.show(this.at - 1));
    const forward = button('→', 'Forward', () => this.show(this.at + 1));
    for (const control of [back, forward]) {
      control.style.cssText = BUTTON;
      control.ariaLabel = control.title;
    }
    this.slider.max = String(this.film.scenes.length - 1);
    this.slider.style.cssText = 'flex:1;max-width:14em;accent-color:#e8710a';
    const style = 'display:flex;gap:.3em;align-items:center';
    return element('div', { class: 'dh-controls', style }, back, forward, this.slider, this.count);
  }

  private onKey(event: KeyboardEvent): void {
    const moves: Record<string, number | undefined> = {
      ArrowLeft: this.at - 1,
      PageUp: this.at - 1,
      ArrowRight: this.at + 1,
      PageDown: this.at + 1,
      Home: 0,
      End: Infinity,
    };
    const step = moves[event.key];
    if (step === undefined) return;
    this.show(step);
    event.preventDefault();
    event.stopPropagation();
  }

  private show(step: number): void {
    const { scenes, pictures } = this.film;
    this.at = Math.max(0, Math.min(scenes.length - 1, step));
    const scene = scenes[this.at];
    this.slider.value = String(this.at);
    this.count.textContent = `${this.at + 1} / ${scenes.length}`;
    this.title.innerHTML = scene.title;
    this.picture.innerHTML = pictures[scene.picture];
    this.picture.querySelectorAll('img').forEach((diagram, index) => {
      diagram.src = restyled(diagram.src, scene.rules[index] ?? '');
      diagram.style.height = diagram.getAttribute('height') ?? '';
    });
    unscroll(this.picture);
    this.picturePane.style.display = pictures[scene.picture] ? 'flex' : 'none';
    const isOnPage = this.stage.clientHeight > 0;
    if (isOnPage && pictures[scene.picture]) this.arrange(this.layoutFor(scene.picture));
    this.write(scene.words);
  }

  /** Gives the zoom at which the picture fits. */
  private arrange([direction, share]: (typeof LAYOUTS)[number]): number {
    this.stage.style.flexDirection = direction;
    this.picturePane.style.flex = `0 0 ${share}%`;
    zoomToFit(this.picture, this.picturePane, SMALLEST, LARGEST_PICTURE);
    return Number(this.picture.style.zoom);
  }

  /** Gives the zoom at which the words fit. */
  private write(words: string): number {
    this.words.innerHTML = words;
    unscroll(this.words);
    zoomToFit(this.words, this.wordsPane, SMALLEST, LARGEST_WORDS);
    return Number(this.words.style.zoom);
  }

  /** The layout in which the smaller of the picture and its longest words is largest. */
  private layoutFor(picture: number): (typeof LAYOUTS)[number] {
    const known = this.layouts.get(picture);
    if (known) return known;
    const scenes = this.film.scenes.filter(scene => scene.picture === picture);
    const all = scenes.map(scene => scene.words).sort((one, other) => other.length - one.length);
    let best = LAYOUTS[0];
    let bestSize = 0;
    for (const layout of all[0] ? LAYOUTS : [['row', 98] as (typeof LAYOUTS)[number]]) {
      const zooms = [this.arrange(layout), ...all.slice(0, 2).map(words => this.write(words))];
      // A later layout must be clearly better, so that one step looks like the next.
      const size = Math.min(...zooms, 1.2);
      if (size > bestSize * 1.08) {
        best = layout;
        bestSize = size;
      }
    }
    this.layouts.set(picture, best);
    return best;
  }
}
