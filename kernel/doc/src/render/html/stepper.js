// Lines are joined when this is stored in an output, so every statement ends with a semicolon.
for (const root of document.querySelectorAll('.dh-stepper[data-frames]')) {
  if (root.dhReady) continue;
  root.dhReady = true;
  // A copy of a live output arrives with controls that no longer work.
  root.querySelectorAll('.dh-live').forEach(stale => stale.remove());
  const frames = JSON.parse(root.dataset.frames), last = frames.length - 1;
  const add = (parent, tag, style, text = '') => {
    const child = parent.appendChild(document.createElement(tag));
    child.style.cssText = style;
    child.textContent = text;
    return child;
  };
  const side = root.firstChild, still = side.querySelector('img');
  const live = still && still.parentNode.appendChild(still.cloneNode());
  const svg = still && atob(still.src.split(',')[1]);
  if (still) {
    still.classList.add('dh-still');
    still.style.display = 'none';
    live.className = 'dh-diagram dh-live';
    live.style.display = 'block';
    still.parentNode.prepend(live);
  }
  const panel = add(side, 'div', 'margin:.5em 0;width:min-content;min-width:max(100%,min(24em,80vw))');
  panel.className = 'dh-live';
  const bar = add(panel, 'div', 'display:flex;gap:.3em;align-items:center');
  const caption = add(panel, 'div', 'margin:.5em 0;min-height:1.5em'), strips = add(panel, 'div', '');
  caption.setAttribute('aria-live', 'polite');
  let at = 0, timer = 0;
  const button = (label, sign, action) => {
    const control = add(bar, 'button', 'font:13px sans-serif;height:2em;min-width:2.4em;color:inherit;background:#8882;border:1px solid #8886;border-radius:4px;cursor:pointer', sign);
    control.title = control.ariaLabel = label;
    control.onclick = action;
    return control;
  };
  const show = step => {
    at = slider.value = Math.max(0, Math.min(last, step));
    count.textContent = at + ' / ' + last;
    const [words, lit, rows] = frames[at];
    caption.innerHTML = words;
    const light = lit && `${lit}{color:#e8710a;stroke-width:2.6}:is(${lit})>:is(circle,ellipse,rect):first-child{fill:#e8710a;fill-opacity:.25}`;
    if (live) live.src = 'data:image/svg+xml;base64,' + btoa(svg.replace('</style>', light + '</style>'));
    strips.textContent = '';
    for (const [label, symbols, heads, read, upright] of rows) {
      const row = add(strips, 'div', 'margin:.4em 0;text-align:center;display:' + (upright ? 'inline-flex;flex-direction:column;vertical-align:top;margin-right:1em' : 'flex;flex-wrap:wrap;align-items:center;row-gap:3px'));
      add(row, 'small', 'min-width:3.2em;opacity:.7;text-align:' + (upright ? 'center' : 'left'), label);
      const cells = [...symbols], size = cells.length;
      if (!size || heads.includes(size)) cells.push('\xa0');
      cells.forEach((cell, index) => add(row, 'samp', 'border:1px solid #888;margin:0 -1px -1px 0;padding:.25em .3em;min-width:1.1em;white-space:pre;' + (index == size ? 'border-style:dashed;' : '') + (heads.includes(index) ? 'background:#e8710a40;box-shadow:inset 0 -3px #e8710a' : index < read ? 'opacity:.4' : ''), cell));
    }
  };
  const stop = () => {
    clearInterval(timer);
    timer = 0;
    play.textContent = 'Play';
  };
  const go = step => {
    stop();
    show(step);
  };
  const toggle = () => {
    if (timer) return stop();
    show(at == last ? 0 : at + 1);
    play.textContent = 'Pause';
    timer = setInterval(() => at < last && root.isConnected ? show(at + 1) : stop(), 700);
  };
  button('Back', '←', () => go(at - 1));
  button('Forward', '→', () => go(at + 1));
  const play = button('Play', 'Play', toggle);
  play.style.width = '4.2em';
  const slider = add(bar, 'input', 'flex:1;min-width:4em;max-width:14em;accent-color:#e8710a'), count = add(bar, 'small', 'white-space:nowrap');
  Object.assign(slider, {type: 'range', max: last, ariaLabel: 'Step', oninput: () => go(+slider.value)});
  count.className = 'dh-count';
  root.tabIndex = 0;
  root.dataset.lmSuppressShortcuts = true;
  root.onkeydown = event => {
    const step = {ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last}[event.key];
    if (step !== undefined) go(step);
    else if (event.key == ' ' && event.target == root) toggle();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  show(0);
}
