// Moving through the slides. A click is a fragment, or a step of a trace or of stepped working.

import { element } from '../dom';
import { paginate } from './pages';
import { linesInView, setStep, sliderOf } from './runs';

const WIDTH = 1280;
const HEIGHT = 720;

/** What is on the screen: a page, how many of its items, and the step of the last of them. */
interface Stop {
  page: number;
  items: number;
  step: number;
}

function itemsOf(page: Element): HTMLElement[] {
  return [...page.querySelectorAll<HTMLElement>('.item')];
}

function stopsOf(page: HTMLElement, index: number): Stop[] {
  const stops: Stop[] = [];
  const items = itemsOf(page);
  items.forEach((item, at) => {
    const previous = stops.at(-1);
    const waits = item.classList.contains('fragment') || (previous && previous.step > 0);
    if (previous && !waits) stops.pop();
    const lastStep = Number(sliderOf(item)?.max ?? 0);
    for (let step = 0; step <= lastStep; step++) stops.push({ page: index, items: at + 1, step });
  });
  return stops.length ? stops : [{ page: index, items: 0, step: 0 }];
}

export class Deck {
  private readonly pages: HTMLElement[];
  private readonly stops: Stop[];
  private readonly counter = element('footer');
  private at = 0;

  constructor(private readonly screen: HTMLElement) {
    document.body.classList.add('presenting');
    this.pages = [...screen.querySelectorAll('section')].flatMap(paginate);
    this.stops = this.pages.flatMap(stopsOf);
    screen.append(this.counter);
  }

  start(): void {
    this.scale();
    this.followAddress();
    addEventListener('resize', () => this.scale());
    addEventListener('hashchange', () => this.followAddress());
    // Captured, so that a trace that has the focus does not take the keys.
    addEventListener('keydown', event => this.onKey(event), true);
    addEventListener('click', event => this.onClick(event));
  }

  private scale(): void {
    const scale = Math.min(innerWidth / WIDTH, innerHeight / HEIGHT);
    this.screen.style.transform = `translate(-50%, -50%) scale(${scale})`;
  }

  private followAddress(): void {
    const page = Number(location.hash.slice(1)) - 1;
    this.show(Math.max(0, this.firstStopOf(page)));
  }

  private firstStopOf(page: number): number {
    return this.stops.findIndex(stop => stop.page === page);
  }

  private onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { page } = this.stops[this.at];
    const moves: Record<string, number | undefined> = {
      ArrowRight: this.at + 1,
      PageDown: this.at + 1,
      ' ': this.at + (event.shiftKey ? -1 : 1),
      ArrowLeft: this.at - 1,
      PageUp: this.at - 1,
      ArrowDown: this.firstStopOf(page + 1),
      ArrowUp: this.firstStopOf(page - 1),
      Home: 0,
      End: this.stops.length - 1,
    };
    const stop = moves[event.key];
    if (stop !== undefined) this.show(stop);
    else if (event.key === 'n') document.body.classList.toggle('with-notes');
    else if (event.key === 'f') void document.documentElement.requestFullscreen();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private onClick(event: MouseEvent): void {
    const isLink = (event.target as Element).closest('a[href]');
    if (isLink || getSelection()?.toString()) return;
    this.show(this.at + (event.clientX < innerWidth / 4 ? -1 : 1));
  }

  private show(at: number): void {
    const stop = this.stops[at] as Stop | undefined;
    if (!stop) return;
    this.at = at;
    this.pages.forEach((page, index) => page.classList.toggle('current', index === stop.page));
    itemsOf(this.pages[stop.page]).forEach((item, index) => {
      item.classList.toggle('unseen', index >= stop.items);
      const slider = sliderOf(item);
      if (!slider) return;
      setStep(slider, index + 1 < stop.items ? Number(slider.max) : stop.step);
      linesInView(item);
    });
    this.counter.textContent = `${stop.page + 1} / ${this.pages.length}`;
    this.screen.dataset.stop = `${at + 1} / ${this.stops.length}`;
    history.replaceState(null, '', `#${stop.page + 1}`);
  }
}
