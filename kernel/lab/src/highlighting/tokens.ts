// Splits a cell into the tokens that CodeMirror colours.

import type { StreamParser, StringStream } from '@codemirror/language';

import { DIRECTIVES } from './directives';

interface State {
  begun: boolean;
  rust: boolean;
  inString: boolean;
  braces: number;
  /** The keyword of the block that is open. */
  kind: string;
  /** The next name is that of a block. */
  namesBlock: boolean;
  /** The rest of the line is prose. */
  prose: boolean;
}

type Style = string | null;

const anyOf = (words: string) => new RegExp(`^(?:${words.replaceAll(' ', '|')})$`, 'i');
const NAME = /^[\p{L}_][\p{L}\p{N}\p{M}_']*/u;
const STRING = /^"(?:[^"\\]|\\.)*"?/;
const QUOTED = /^'(?:[^'\\]|\\.)+'/;
const REGEX = /^\/(?:'[^']+'|[^/])*\/?/;
const OPERATOR = /^(?:->|::=|[-+*^|&~.=<>!%/:→⟶∪∩¬△∈∉⊆≤≥≠·])/;
const BLOCK_NAME = /^\s+(?!(?:in|not|and|or)\b)[\p{L}_][\p{L}\p{N}_']*\s*(?:\{|$)/u;
const EMPTY = /^(?:[εϵλΛφΦ]|eps|epsilon|true|false)$/;
const CONNECTIVE = anyOf('in not and or');
const STATEMENT = anyOf('explain assert');
// These are keywords only where a variable follows them.
const BINDER = anyOf('for forall');
const PROSE = anyOf('title ask');
const RUST_KEYWORD = new RegExp(
  '^(?:as|async|await|break|const|continue|dyn|else|enum|false|fn|for|if|impl|in|let|loop|' +
    'match|mod|move|mut|pub|ref|return|self|static|struct|trait|true|type|unsafe|use|where|while)$',
);

function nameInBlock(stream: StringStream, state: State, name: string): Style {
  const startsLine = /(?:^|[{;])\s*$/.test(stream.string.slice(0, stream.start));
  const isDirective = DIRECTIVES.get(state.kind)?.split(' ').includes(name.toLowerCase());
  if (startsLine && isDirective && !stream.match(/^\s*(?:->|→|::=)/, false)) {
    return PROSE.test(name) ? 'prose' : 'keyword';
  }
  return /^(?:δ|delta)$/.test(name) ? 'builtin' : null;
}

// Blocks and functions are known by their shape, so new ones need no change here.
function nameInStatement(stream: StringStream, state: State, name: string): Style {
  if (STATEMENT.test(name)) return 'keyword';
  if (BINDER.test(name) && stream.match(/^\s+[\p{L}_(]/u, false)) return 'keyword';
  if (state.namesBlock) {
    state.namesBlock = false;
    return 'def';
  }
  if (stream.match(/^\s*\(/, false)) return 'builtin';
  state.kind = name.toLowerCase();
  if (stream.match(/^\s*\{/, false)) return 'keyword';
  state.namesBlock = Boolean(stream.match(BLOCK_NAME, false));
  return state.namesBlock ? 'keyword' : null;
}

function cellToken(stream: StringStream, state: State): Style {
  const inBlock = state.braces > 0;
  if (state.prose) {
    state.prose = false;
    if (stream.start > stream.indentation() && stream.match(/^[^}]*$/)) return null;
  }
  if (stream.match(inBlock ? /^\/\/.*/ : /^(?:\/\/|#).*/)) return 'comment';
  if (stream.match(STRING) || stream.match(QUOTED)) return 'string';
  if (!inBlock && stream.match(REGEX)) return 'string-2';
  if (stream.match(/^\d[\d_]*/)) return inBlock ? null : 'number';
  if (stream.match(NAME)) {
    const name = stream.current();
    if (EMPTY.test(name)) return 'atom';
    if (CONNECTIVE.test(name)) return 'keyword';
    const style = inBlock ? nameInBlock(stream, state, name) : nameInStatement(stream, state, name);
    state.prose = style === 'prose';
    return state.prose ? 'keyword' : style;
  }
  if (stream.match(OPERATOR)) return 'operator';
  const character = stream.next();
  if (character === '{') state.braces++;
  if (character === '}' && inBlock) state.braces--;
  return character === '∅' ? 'atom' : null;
}

function rustToken(stream: StringStream, state: State): Style {
  if (state.inString || stream.eat('"')) {
    state.inString = !stream.match(/^(?:[^"\\]|\\.)*"/);
    if (state.inString) stream.skipToEnd();
    return 'string';
  }
  if (stream.match(/^\/\/.*/)) return 'comment';
  if (stream.sol() && stream.match(/^:\w+/)) return 'meta';
  if (stream.match(/^'(?:[^'\\]|\\.)'/)) return 'string';
  if (stream.match(/^\d\w*/)) return 'number';
  if (stream.match(/^\w+/)) {
    if (RUST_KEYWORD.test(stream.current())) return 'keyword';
    return stream.match(/^!?\(/, false) ? 'builtin' : null;
  }
  return /[-+*/%=<>!&|?]/.test(stream.next() ?? '') ? 'operator' : null;
}

export const parser: StreamParser<State> = {
  name: 'deltahat',
  startState: () => ({
    begun: false,
    rust: false,
    inString: false,
    braces: 0,
    kind: '',
    namesBlock: false,
    prose: false,
  }),
  token(stream, state) {
    if (stream.eatSpace()) return null;
    state.rust ||= !state.begun && Boolean(stream.match(/^%%rust\b/));
    const isMagic = state.rust && !state.begun;
    state.begun = true;
    if (isMagic) return 'meta';
    return state.rust ? rustToken(stream, state) : cellToken(stream, state);
  },
  indent: (state, next, context) =>
    state.rust ? null : (state.braces - Number(/^\s*\}/.test(next))) * context.unit,
  languageData: {
    commentTokens: { line: '//' },
    closeBrackets: { brackets: ['(', '[', '{', '"'] },
    indentOnInput: /^\s*\}$/,
  },
};
