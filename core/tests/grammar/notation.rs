use deltahat_core::grammar::{Grammar, GrammarBuilder, Letter};
use deltahat_core::{Alphabet, Budget, Random, SymbolId};

use crate::oracle::grammar;

/// The rules, with each variable in square brackets.
fn reading(body: &str) -> String {
    let grammar = grammar(body);
    let spell = |&letter: &Letter| match letter {
        Letter::Variable(_) => format!("[{}]", grammar.name(letter)),
        Letter::Terminal(_) => grammar.name(letter).to_owned(),
    };
    let side = |letters: &[Letter]| letters.iter().map(spell).collect::<Vec<_>>().join(" ");
    let rules = grammar
        .rules()
        .iter()
        .map(|rule| format!("{}={}", side(rule.left()), side(rule.right())));
    rules.collect::<Vec<_>>().join(" / ")
}

#[test]
fn layouts_of_one_grammar_read_alike() {
    for body in [
        "S → a A | b\nA ::= λ",
        "S -> aA | b, A -> eps",
        "S -> aA | b; A -> \"\";",
        "S -> aA | b,\nA -> ∈",
        "S -> aA // first\n  | b\nA -> ε",
        "S -> aA |\n  b\nA ->",
        "S ->\n | aA\n | b\nA -> ε",
        "S -> aA\n  -> b\nA --> ε",
        "1. S -> aA\n2. A -> ε\n(3) S -> b",
        "A -> ε; START S; S -> aA | b",
        "separator /\nS -> aA / b\nA -> ε",
        "variables = {S, A}\nterminals: a b\nS -> 'a'A | \"b\" | ∅\nA -> ε",
    ] {
        assert_eq!(reading(body), "[S]=a [A] / [S]=b / [A]=", "{body}");
    }
}

#[test]
fn sides_are_split_as_their_author_means() {
    for (body, expected) in [
        ("S -> A1B; A -> 0; B -> 1", "[S]=[A] 1 [B] / [A]=0 / [B]=1"),
        ("S -> A1A; A -> 0; A1 -> 1", "[S]=[A1] [A] / [A]=0 / [A1]=1"),
        ("S -> A_10; A_1 -> S'", "[S]=[A_1] 0 / [A_1]=[S']"),
        (
            "E -> TE'; E' -> +TE'|ε; T -> 'id'",
            "[E]=[T] [E'] / [E']=+ [T] [E'] / [E']= / [T]=id",
        ),
        (
            "E -> E'id' | a'|'b | '(''x'",
            "[E]=[E] id / [E]=a | b / [E]=( x",
        ),
        (
            "L -> L,a | a;L, M -> ;",
            "[L]=[L] , a / [L]=a ; [L] / [M]=;",
        ),
        (
            "<s> ::= <noun phrase> <verb>\n<noun phrase> ::= x<y",
            "[<s>]=[<noun phrase>] [<verb>] / [<noun phrase>]=x < y",
        ),
        ("S -> <b>S | [S]", "[S]=< b > [S] / [S]=[ [S] ]"),
        (
            "S -> a[p, X, q], [p,X,q] -> [q,X,q]",
            "[S]=a [[p,X,q]] / [[p,X,q]]=[[q,X,q]]",
        ),
        ("terminals id, A; S -> idA", "[S]=id A"),
        ("S -> 'S'S", "[S]=S [S]"),
        (
            "Expr -> Expr+Term; Term -> x",
            "[Expr]=[Expr] + [Term] / [Term]=x",
        ),
        ("S -> Stmt; Stmt -> s", "[S]=[Stmt] / [Stmt]=s"),
        (
            "S -> NP P; NP -> N; N -> n; P -> p",
            "[S]=[NP] [P] / [NP]=[N] / [N]=n / [P]=p",
        ),
        ("S -> CaC; Ca -> a; C -> a", "[S]=[Ca] [C] / [Ca]=a / [C]=a"),
        (
            "start -> item start; item -> x",
            "[start]=[item] [start] / [item]=x",
        ),
        (
            "S -> aBC; CB -> BC; aB -> ab",
            "[S]=a [B] [C] / [C] [B]=[B] [C] / a [B]=a b",
        ),
        ("S -> aA; A -> c; aA -> b", "[S]=a [A] / [A]=c / a [A]=b"),
        ("S -> Ab; A -> a; Ab -> c", "[S]=[A] b / [A]=a / [A] b=c"),
        (
            "S -> AB; A -> aA; AB -> c",
            "[S]=[A] [B] / [A]=a [A] / [A] [B]=c",
        ),
        ("S -> Sx; Sx -> c", "[S]=[Sx] / [Sx]=c"),
        ("S -> 0A1; A1 -> 1A", "[S]=0 [A] 1 / [A] 1=1 [A]"),
        (
            "S -> AB; A -> a; B -> b; AB -> BA",
            "[S]=[A] [B] / [A]=a / [B]=b / [A] [B]=[B] [A]",
        ),
        ("S -> [Aa]; Aa] -> b", "[S]=[ [A] a ] / [A] a ]=b"),
    ] {
        assert_eq!(reading(body), expected, "{body}");
    }
}

#[test]
fn doubtful_readings_earn_a_warning() {
    let warnings = |body| Grammar::parse(body, &Budget::default()).unwrap().warnings;
    for (body, part) in [
        ("S -> aB", "B has no rules"),
        ("S -> a/b", "separator /"),
        ("S -> a | a", "repeated"),
        ("S -> a |", "empty alternative"),
        ("S -> S + id", "letter by letter"),
        ("S -> a;", "punctuation"),
        ("S -> aaS | ε; aa -> b", "one variable"),
        ("S -> AB; A -> a; B -> b; AB -> BA", "variables AB"),
        ("S -> AB | A | B; AB -> x; A -> a", "read as 2 symbols"),
        ("S -> aA | B; A -> a; B -> b; AB -> x", "read as 2 symbols"),
        ("S -> AB | A; A -> aA | a; AB -> c", "read as one variable"),
        ("S -> 0A1; A -> 0A | 1; A1 -> 1A1", "`A 1`"),
        ("S -> Aaab; A -> aA; Aaab -> c", "`A a a b`"),
        ("D -> 0 | 1 | ... | z", "not as a range"),
        ("S -> aA | b; A := a", "its arrow is"),
        ("S -> a^2 S | b", "exponent"),
        ("S -> a²S | b", "exponent"),
        ("S -> aSb | ab.", "The . at the end"),
        ("S -> aSb | lambda", "empty word"),
        ("S -> aSb | e", "empty word"),
    ] {
        assert!(
            warnings(body)
                .iter()
                .any(|warning| warning.message.contains(part)),
            "{body}"
        );
    }
    for body in [
        "S -> aSBC | aBC\nCB -> BC\naB -> ab\nbC -> bc",
        "S -> abc | aAbc; Ab -> bA; Ac -> Bbcc; bB -> Bb; aB -> aa | aaA",
        "S -> S1 | S2; S1 -> aS1b | ε; S2 -> bS2 | ε",
        "S -> Stmt | S;S | a; Stmt -> x",
        "S -> CaCb; Ca -> a; Cb -> b",
        "variables A1; S -> 0A1; A -> 0A | 1; A1 -> 1A1",
        "S -> iS | iSeS | e",
        "E -> E^E | a",
        "S -> L.L | L.; L -> d | e | ^",
    ] {
        assert_eq!(warnings(body), [], "{body}");
    }
}

#[test]
fn a_context_is_never_silently_taken_for_a_name() {
    let budget = Budget::default();
    let pool = ["A", "B", "S", "a", "b"];
    let mut joined = 0;
    for seed in 0..1_500 {
        let mut random = Random::new(seed);
        let next = *random.pick(&pool);
        let [one, two, three, four] = [(); 4].map(|()| {
            (0..=random.below(3))
                .map(|_| *random.pick(&pool))
                .collect::<String>()
        });
        let body = |gap: &str| {
            format!("S -> aA{next} | {one}; A -> {two} | {three}; A{gap}{next} -> {four}")
        };
        let read = Grammar::parse(&body(""), &budget).unwrap();
        if read.value != grammar(&body(" ")) {
            joined += 1;
            assert!(
                read.warnings
                    .iter()
                    .any(|warning| warning.message.contains("as one variable")),
                "{}",
                body("")
            );
        }
    }
    assert!(joined > 20, "{joined}");
}

#[test]
fn errors_point_at_their_place() {
    for (body, place) in [
        ("S -> a\nS = b", "S = b"),
        ("S -> a A -> b", "->"),
        ("| a", "| a"),
        ("start S; W = {S}; S -> a", "W = {S};"),
        ("S -> a\nε -> b", "ε"),
        ("A B -> a", "A B"),
        ("S -> a 'b", "'"),
        ("start S, T", "start S, T"),
        ("start S, S -> a", "start S, S"),
    ] {
        let error = Grammar::parse(body, &Budget::default()).unwrap_err();
        assert_eq!(
            (&body[error.span.unwrap()], error.hint.is_some()),
            (place, true),
            "{body}"
        );
    }
}

#[test]
fn source_reads_back_whatever_the_names() {
    #[rustfmt::skip]
    let names = [
        "S", "A", "B", "AB", "A1", "A_1", "A'", "A''", "a", "b", "ab", "1", "0", "'", "\"", "|",
        ",", ";", "/", "//", "->", "-", ">", "<", "[", "]", "(", ")", ".", "{", "}", "ε", "eps",
        "∅", "φ", "Λ", "∈", " ", "a b", "\n", "\\", "<x>", "<a b>", "[p,X,q]", "[A]", "start",
        "terminals", "id", "é", "=", ":", "X_a", "<x'>", "{q0,q1}", "a'", "<a>'",
        "#", "$", "'id'", "ebnf", "c_1", "c1", "c", "_", "…", "...", "9", "*", "+", "?", "P",
        "V", "T", "G", "and", "where", "r1", "e",
    ];
    let budget = Budget::default();
    for seed in 0..3_000 {
        let mut random = Random::new(seed);
        let terminals: Alphabet = (0..3).map(|_| *random.pick(&names)).collect();
        let mut builder = GrammarBuilder::new(terminals.clone(), &budget);
        let variables: Vec<_> = (0..3)
            .map(|_| builder.variable(names[random.below(names.len())]))
            .collect();
        let side = |least: usize, random: &mut Random| -> Vec<Letter> {
            let len = least + random.below(4 - least);
            let letter = |_| match random.chance(50) {
                true => Letter::from(*random.pick(&variables)),
                false => Letter::from(SymbolId::new(random.below(terminals.len()))),
            };
            (0..len).map(letter).collect()
        };
        for _ in 0..random.below(7) {
            let left = if seed % 3 == 0 {
                side(1, &mut random)
            } else {
                vec![(*random.pick(&variables)).into()]
            };
            builder.general_rule(left, side(0, &mut random)).unwrap();
        }
        let built = builder.build(variables[0]).unwrap();
        let read = Grammar::parse(&built.to_string(), &budget)
            .unwrap_or_else(|error| panic!("{built}{error}"));
        assert!(read.value == built, "{built}\n{}", read.value);
    }
}

#[test]
fn scraps_of_notation_never_panic() {
    let scraps = [
        "S",
        "A",
        "a",
        "é",
        "->",
        "→",
        "|",
        "'",
        "\"",
        "<",
        ">",
        "[",
        "]",
        ",",
        ";",
        "\n",
        " ",
        "_",
        "{",
        "}",
        "ε",
        "start ",
        "terminals ",
        "1",
        ". ",
        "/",
        "\\",
        "S -> ",
        "ebnf;",
        "\nebnf\n",
        "(",
        ")",
        "*",
        "+",
        "…",
        "9",
        "\nP = {",
        "\nT = {",
        "\nG = (",
        "=",
        "c_1",
    ];
    let budget = Budget::default();
    let mut read = 0;
    for seed in 0..6_000 {
        let mut random = Random::new(seed);
        let opening = [
            "S -> ",
            "S -> ",
            "ebnf; S -> ",
            "ebnf; S = ",
            "G = ({S}, {a}, ",
            "Σ = {a} ",
        ];
        let body: String = [*random.pick(&opening)]
            .into_iter()
            .chain((0..random.below(12)).map(|_| *random.pick(&scraps)))
            .collect();
        match Grammar::parse(&body, &budget) {
            Ok(parsed) => {
                let mut spans = parsed
                    .warnings
                    .iter()
                    .filter_map(|warning| warning.span.clone());
                assert!(spans.all(|span| body.get(span).is_some()), "{body}");
                assert!(grammar(&parsed.value.to_string()) == parsed.value, "{body}");
                read += 1;
            }
            Err(error) => assert!(body.get(error.span.unwrap()).is_some(), "{body}"),
        }
    }
    assert!(read > 400);
}
