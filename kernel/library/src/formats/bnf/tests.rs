use crate::formats::run_library;
use crate::formats::tests::{assert_pastes, assert_refused, reads_as};

const CALCULATOR: &str = r#"%{
#include <stdio.h> /* no : rule; */
%}
%define api.value.type {struct { int n; }}
%token <std::vector<int>> NUM 258 "number" LE "<="
%left '+' NEG
%start lines
%%
sum[total] : sum '+' sum { $$ = $1 + '}'; puts("}"); /* } */ }
  | '\'' { mid(); } sum[inner] %prec NEG // a comment
  | sum "<=" "number"
lines: %empty | lines sum ';' ;
  | lines "==" ;
%%
int main() { ' "#;

#[test]
fn yacc_gives_its_rules_without_the_code() {
    let expected = r"grammar {
        lines -> ε | lines sum ';' | lines '=='
        sum -> sum + sum | '\'' sum | sum 'LE' 'NUM' }";
    let warnings = reads_as(CALCULATOR, "y", expected);
    assert_eq!(warnings.len(), 1);
    assert!(warnings[0].starts_with("Precedence"));
    assert_pastes(CALCULATOR, "y");
}

#[test]
fn rules_alone_are_enough() {
    for extension in ["y", "txt", "bnf"] {
        let rules = "list : | list ITEM ;";
        let warnings = reads_as(rules, extension, "grammar { list -> ε | list 'ITEM' }");
        assert!(warnings[0].contains("ITEM"));
    }
}

#[test]
fn a_character_is_not_the_token_or_variable_of_its_name() {
    let expected = "grammar { s' -> 's' 'A' '‹A›' }";
    reads_as("%token A\n%%\ns : 's' A 'A' ;", "y", expected);
}

#[test]
fn bnf_is_read_with_or_without_quotes() {
    for (text, rules, warning) in [
        (
            "# Sums\n<a sum> ::= <a sum> \"+\" \"id\"\n   | '\"' | \"\" /* none */",
            "<a sum> -> <a sum> + 'id' | '\"' | ε",
            "",
        ),
        (
            "<s> ::= 0<s>1 | 01 | <empty>",
            "<s> -> 0 <s> 1 | 0 1 | ε",
            "",
        ),
        ("S ::= aSb | T ;\nT ::= ε ;", "S -> a S b | T; T -> ε", ""),
        ("<r> ::= < | <= | >", "<r> -> '<' | '<' '=' | '>'", ""),
        ("<d> ::= 0 | 1 | ... | 3", "<d> -> 0 | 1 | 2 | 3", ""),
        ("<e> ::= <e> + <e> | \"id\"", "<e> -> <e> + <e> | 'id'", ""),
        (
            "<s> ::= if <s>\n x := y",
            "<s> -> 'if' <s> x ':' '=' y",
            "one terminal: if",
        ),
        (
            "<s> ::= a | {<s>}",
            "<s> -> a | '{' <s> '}'",
            "read as terminals",
        ),
        (
            "<s> ::= a | <t>",
            "variables <t>; <s> -> a | <t>",
            "no rules",
        ),
    ] {
        let warnings = reads_as(text, "bnf", &format!("grammar {{\n{rules}\n}}")).concat();
        assert!(warnings.contains(warning), "{text}: {warnings}");
        assert_eq!(
            warnings.is_empty(),
            warning.is_empty(),
            "{text}: {warnings}"
        );
        assert_pastes(text, "txt");
    }
}

#[test]
fn signs_beside_quoted_terminals_are_those_of_ebnf() {
    let expected = "grammar { ebnf\n list -> 'id' { ',' 'id' } }";
    reads_as("list ::= \"id\"\n{ \",\" \"id\" }", "bnf", expected);
    reads_as(
        "(* A list *)\nlist = \"id\", { \",\", \"id\" };",
        "ebnf",
        expected,
    );
}

#[test]
fn a_grammar_block_keeps_its_own_errors() {
    let code = "grammar { <s> ::= a\n start <t> <u> }";
    assert!(run_library(code, &mut crate::tests::session()).is_err());
}

#[test]
fn a_fault_is_named_with_its_format_and_line() {
    for (text, extension, cause) in [
        (
            "%%\ns : a\n { f( ;",
            "y",
            "yacc rules, line 3: this `{` is never closed",
        ),
        ("%%\ns : a + b ;", "y", "line 2: expected a symbol"),
        (
            "%token s\n%%\ns : 'a' ;",
            "y",
            "line 3: s is declared as a token",
        ),
        (
            "%start t\n%%\ns : 'a' ;",
            "y",
            "line 1: the start variable t",
        ),
        (
            "s : 'a' ;\n%%\nint x;",
            "y",
            "line 1: this rule comes before",
        ),
        ("<s> ::= a\n<t> ::= \"b", "bnf", "BNF, line 2: this quote"),
        ("A title\n<s> ::= a", "bnf", "line 1: expected a rule"),
        ("<s> ::= a\n<t> ::= a | ...", "bnf", "line 2: what the dots"),
    ] {
        assert_refused(text, extension, cause);
    }
}
