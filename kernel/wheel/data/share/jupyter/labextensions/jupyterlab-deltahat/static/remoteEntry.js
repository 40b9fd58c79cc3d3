// Highlights deltahat cells in JupyterLab 4 and Notebook 7.
//
// This is the source. It imports only modules that JupyterLab shares with its extensions, so it
// implements the module-federation container itself, at the end, and needs no bundler.
(() => {
  'use strict';

  const anyOf = words => new RegExp(`^(?:${words.replaceAll(' ', '|')})$`, 'i');
  const NAME = /^[\p{L}_][\p{L}\p{N}\p{M}_']*/u;
  const STRING = /^"(?:[^"\\]|\\.)*"?/;
  const QUOTED = /^'(?:[^'\\]|\\.)+'/;
  const REGEX = /^\/(?:'[^']+'|[^/])*\/?/;
  const OPERATOR = /^(?:->|::=|[-+*^|&~.=<>!%/:→⟶∪∩¬△∈∉⊆≤≥≠·])/;
  const EMPTY = /^(?:[εϵλΛφΦ]|eps|epsilon|true|false)$/;
  const CONNECTIVE = anyOf('in not and or');
  const STATEMENT = anyOf('explain assert');
  // A test writes this table from the kernel's declarations.
  const DIRECTIVES = new Map([
    ['dfa', 'start alphabet states accept final'],
    ['nfa', 'start alphabet states accept final'],
    ['regex', 'alphabet'],
    ['moore', 'start alphabet states output outputs out'],
    ['mealy', 'start alphabet states output outputs'],
    ['grammar', 'start variables nonterminals terminals alphabet separator ebnf'],
    ['pda', 'start alphabet states accept final stack initial bottom'],
    ['tm', 'start alphabet states accept final blank reject tape symbols tapes heads tracks wildcard'],
    ['lba', 'start alphabet states accept final blank reject tape symbols tapes heads tracks wildcard'],
    ['post', 'start alphabet states accept final queue'],
    ['graph', 'nodes vertices directed undirected'],
    ['exercise', 'title marks ask given language function value require upto hidden'],
  ]);
  const PROSE = anyOf('title ask');
  const RUST_KEYWORD = new RegExp(
    '^(?:as|async|await|break|const|continue|dyn|else|enum|false|fn|for|if|impl|in|let|loop|match|mod|move|' +
      'mut|pub|ref|return|self|static|struct|trait|true|type|unsafe|use|where|while)$'
  );

  function nameInBlock(stream, state, name) {
    const startsLine = /(?:^|[{;])\s*$/.test(stream.string.slice(0, stream.start));
    const isDirective = DIRECTIVES.get(state.kind)?.split(' ').includes(name.toLowerCase());
    if (startsLine && isDirective && !stream.match(/^\s*(?:->|→|::=)/, false)) {
      return PROSE.test(name) ? 'prose' : 'keyword';
    }
    return /^(?:δ|delta)$/.test(name) ? 'builtin' : null;
  }

  // Blocks and functions are known by their shape, so new ones need no change here.
  function nameInStatement(stream, state, name) {
    if (STATEMENT.test(name)) return 'keyword';
    if (state.namesBlock) {
      state.namesBlock = false;
      return 'def';
    }
    if (stream.match(/^\s*\(/, false)) return 'builtin';
    state.kind = name.toLowerCase();
    if (stream.match(/^\s*\{/, false)) return 'keyword';
    state.namesBlock = Boolean(stream.match(/^\s+(?!(?:in|not|and|or)\b)[\p{L}_][\p{L}\p{N}_']*\s*(?:\{|$)/u, false));
    return state.namesBlock ? 'keyword' : null;
  }

  function cellToken(stream, state) {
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

  function rustToken(stream, state) {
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
    return /[-+*/%=<>!&|?]/.test(stream.next()) ? 'operator' : null;
  }

  const parser = {
    name: 'deltahat',
    startState: () => ({
      begun: false,
      rust: false,
      inString: false,
      braces: 0,
      kind: '',
      namesBlock: false,
      prose: false
    }),
    token(stream, state) {
      if (stream.eatSpace()) return null;
      state.rust ||= !state.begun && Boolean(stream.match(/^%%rust\b/));
      const isMagic = state.rust && !state.begun;
      state.begun = true;
      if (isMagic) return 'meta';
      return state.rust ? rustToken(stream, state) : cellToken(stream, state);
    },
    indent: (state, next, context) => (state.rust ? null : (state.braces - /^\s*\}/.test(next)) * context.unit),
    languageData: {
      commentTokens: { line: '//' },
      closeBrackets: { brackets: ['(', '[', '{', '"'] },
      indentOnInput: /^\s*\}$/
    }
  };

  let shared;

  async function load(name) {
    const versions = Object.values(shared[name]);
    return (await (versions.find(version => version.loaded) ?? versions[0]).get())();
  }

  async function extension() {
    const { IEditorLanguageRegistry } = await load('@jupyterlab/codemirror');
    const { LanguageSupport, StreamLanguage } = await load('@codemirror/language');
    const activate = (app, languages) => {
      const support = new LanguageSupport(StreamLanguage.define(parser));
      languages.addLanguage({ name: 'deltahat', mime: 'text/x-deltahat', extensions: ['dh'], support });
      app.docRegistry.addFileType({ name: 'deltahat', extensions: ['.dh'], mimeTypes: ['text/x-deltahat'] });
    };
    const id = 'jupyterlab-deltahat:highlighting';
    return { __esModule: true, default: { id, autoStart: true, requires: [IEditorLanguageRegistry], activate } };
  }

  (window._JUPYTERLAB ??= {})['jupyterlab-deltahat'] = {
    init(scope) {
      shared = scope;
    },
    get: () => extension().then(module => () => module)
  };
})();
