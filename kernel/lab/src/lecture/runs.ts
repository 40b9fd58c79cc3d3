// Traces and stepped working on a slide. Both are driven through their sliders.

/** The most lines of a trace that are shown at once. */
const LINES_SHOWN = 11;

export function sliderOf(item: Element): HTMLInputElement | null {
  return item.querySelector('input[type=range]');
}

export function setStep(slider: HTMLInputElement, step: number): void {
  slider.value = String(step);
  slider.dispatchEvent(new Event('input'));
}

/** Shows only the lines of a long trace that are near the current one. */
export function linesInView(item: HTMLElement): void {
  const slider = sliderOf(item);
  const lines = item.querySelectorAll<HTMLElement>('.dh-stepper .dh-line');
  if (!slider || lines.length <= LINES_SHOWN) return;
  const first = Math.min(
    Math.max(0, Number(slider.value) - LINES_SHOWN + 3),
    lines.length - LINES_SHOWN,
  );
  lines.forEach((line, index) => {
    // A collapsed row still has its say in the widths of the columns.
    line.classList.toggle('out-of-view', index < first || index >= first + LINES_SHOWN);
  });
}

/**
 * A stack grows and a caption may wrap, so this reserves for a trace's panel the most room that any
 * frame needs. Gives a way to go back to the start.
 */
export function tallestFrame(item: HTMLElement): () => void {
  const slider = sliderOf(item);
  const panel = slider?.closest<HTMLElement>('.dh-live');
  if (!slider || !panel) return () => undefined;
  item.style.zoom = '1';
  let height = 0;
  for (let step = 0; step <= Number(slider.max); step++) {
    setStep(slider, step);
    height = Math.max(height, parseFloat(getComputedStyle(panel).height));
  }
  panel.style.minHeight = `${height}px`;
  return () => setStep(slider, 0);
}
