// The words that start a line in each kind of block.
// A test writes this table from the kernel's declarations.
export const DIRECTIVES = new Map([
  ['dfa', 'start alphabet states layout accept final'],
  ['nfa', 'start alphabet states layout accept final'],
  ['regex', 'alphabet'],
  ['moore', 'start alphabet states layout output outputs out'],
  ['mealy', 'start alphabet states layout output outputs'],
  ['grammar', 'start variables nonterminals terminals alphabet separator ebnf'],
  ['pda', 'start alphabet states layout accept final stack initial bottom'],
  ['tm', 'start alphabet states layout accept final blank reject tape symbols tapes heads tracks wildcard'],
  ['lba', 'start alphabet states layout accept final blank reject tape symbols tapes heads tracks wildcard'],
  ['post', 'start alphabet states layout accept final queue'],
  ['graph', 'nodes vertices directed undirected'],
  ['exercise', 'title marks ask given language function value require upto hidden part solution space partial'],
]);
