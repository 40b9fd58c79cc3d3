//! Proofs by algebra, against automata.

use std::rc::Rc;

use deltahat_core::regex::{Regex, Term};
use deltahat_core::{Budget, Language, Random, finite};
use deltahat_proof::identity::{
    self, Fact, LAWS, Proof, Reason, Rule, Side, Step, check, normal, sum,
};

fn term(text: &str) -> Term {
    Regex::parse(text, &Budget::default())
        .unwrap()
        .value
        .term()
        .clone()
}

fn is_within(inner: &Term, outer: &Term) -> bool {
    let budget = Budget::default();
    let automaton = |term: &Term| {
        Regex::new(term.clone(), term.symbols())
            .to_nfa(&budget)
            .unwrap()
    };
    let verdict = finite::subset(&automaton(inner), &automaton(outer), &budget).unwrap();
    verdict.proved().unwrap()
}

fn are_equal(one: &Term, other: &Term) -> bool {
    is_within(one, other) && is_within(other, one)
}

fn random_text(size: usize, random: &mut Random) -> String {
    if size <= 1 {
        return random
            .pick(&["a", "a", "a", "b", "b", "b", "ε", "∅"])
            .to_string();
    }
    let left = 1 + random.below(size - 1);
    match random.below(10) {
        0..=2 => format!("({})*", random_text(size - 1, random)),
        3 => format!(
            "({}){}",
            random_text(size - 1, random),
            random.pick(&["?", "^+", "^2 "])
        ),
        4..=6 => format!(
            "({})({})",
            random_text(left, random),
            random_text(size - left, random)
        ),
        _ => format!(
            "({})+({})",
            random_text(left, random),
            random_text(size - left, random)
        ),
    }
}

/// Asks automata about every line, which the checker never does.
fn assert_true_throughout(proof: &Proof) {
    fn fact_is_true(fact: &Fact) {
        assert!(
            is_within(&fact.inner, &fact.outer),
            "{} ⊆ {}",
            fact.inner,
            fact.outer
        );
        fact.premises
            .iter()
            .for_each(|premise| fact_is_true(premise));
    }
    match proof {
        Proof::Chain(steps) | Proof::Arden { steps, .. } => {
            for step in steps {
                assert!(
                    are_equal(&step.before, &step.after),
                    "{} = {}",
                    step.before,
                    step.after
                );
                step.reason
                    .conditions()
                    .iter()
                    .for_each(|fact| fact_is_true(fact));
            }
        }
        Proof::Inclusion(fact) => fact_is_true(fact),
        Proof::TwoInclusions(one, other) => {
            fact_is_true(one);
            fact_is_true(other);
        }
    }
}

#[test]
fn every_law_holds() {
    let mut random = Random::new(1);
    for law in LAWS {
        // With a letter for each variable, one comparison settles a law that has no condition.
        if law.conditions.is_empty() {
            assert!(are_equal(&term(law.left), &term(law.right)), "{law:?}");
            continue;
        }
        let mut instances = 0;
        while instances < 25 {
            let r = format!("({})", random_text(1 + random.below(4), &mut random));
            let s = format!("({})", random_text(1 + random.below(4), &mut random));
            let filled = |side: &str| term(&side.replace('R', &r).replace('S', &s));
            if law
                .conditions
                .iter()
                .all(|(inner, outer)| is_within(&filled(inner), &filled(outer)))
            {
                assert!(
                    are_equal(&filled(law.left), &filled(law.right)),
                    "{law:?}: {r}, {s}"
                );
                instances += 1;
            }
        }
    }
}

#[test]
fn a_normal_form_has_the_same_words() {
    let mut random = Random::new(2);
    for _ in 0..300 {
        let original = term(&random_text(9, &mut random));
        let tidy = normal(&original);
        assert!(are_equal(&original, &tidy), "{original}");
        assert_eq!(normal(&tidy), tidy);
    }
}

/// Each with the most lines that its proof may take.
const IDENTITIES: &[(&str, &str, usize)] = &[
    ("(rs+r)*r", "r(sr+r)*", 3),
    ("(r+s)*", "(r*s*)*", 1),
    ("r*(r+s)*", "(r+s)*", 1),
    ("(r+s+rs+sr)*", "(r+s)*", 1),
    ("r(r*r+r*)+r*", "r*", 3),
    ("(aa)*+a(aa)*", "a*", 2),
    ("(a*bbb)*a*", "a*(bbba*)*", 2),
    ("(a*ab+ba)*a*", "(a+ab+ba)*", 14),
    ("(1+00*1)+(1+00*1)(0+10*1)*(0+10*1)", "0*1(0+10*1)*", 4),
    ("ε+1*(011)*(1*(011)*)*", "(1+011)*", 2),
    ("(ba)^+(a*b*+a*)", "(ba)*ba^+(b*+ε)", 4),
    ("b^+(a*b*+ε)b", "b(b*a*+ε)b^+", 6),
    ("(a+b)*", "(b*(a+ε)b*)*", 4),
    ("(a+b)*", "(a*+ba*)*", 4),
    ("a*(a*ba*ba*)*", "a*(ba*ba*)*", 5),
    ("b*(ab^+)*+b*(ab^+)*a", "(b+ab)*(ε+a)", 3),
    ("(1+01+001)*(ε+0+00)", "((ε+0)(ε+0)1)*(ε+0)(ε+0)", 3),
    ("(111*)*", "(11+111)*", 4),
    ("(aa*bb*)*", "ε+a(a+b)*b", 5),
    ("(r+s)*rs(r+s)*+s*r*", "(r+s)*", 18),
    ("(b+ab*a)*", "b*+b*(ab*ab*)^+", 6),
    ("(a+b)*a(a+b)*", "b*a(a+b)*", 6),
    ("(a+b)*a(a+b)*", "(a+b)*ab*", 6),
    ("(a+b)*a(a+b)*a(a+b)*", "b*ab*a(a+b)*", 2),
    ("(aaa)*(ε+a+aa)", "a*", 6),
    ("(aa+ab+ba+bb)*", "((a+b)(a+b))*", 1),
    ("(a+b)*", "a*+a*b(a+b)*", 4),
    ("(a+b)*", "a*+b*+(a+b)*(ab+ba)(a+b)*", 20),
];

#[test]
fn the_usual_identities_take_a_few_lines() {
    let mut faults = Vec::new();
    for &(left, right, most) in IDENTITIES {
        let proof = identity::equality(&term(left), &term(right), &Budget::default()).unwrap();
        let lines = proof.as_ref().map(Proof::lines);
        if lines.is_none_or(|lines| lines > most) {
            faults.push(format!("{left} = {right}: {lines:?}"));
        }
        proof.iter().for_each(assert_true_throughout);
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn random_claims_are_proved_only_if_true_and_nearly_always_then() {
    let budget = Budget::default();
    let mut random = Random::new(3);
    let mut true_claims = 0;
    let mut proved = 0;
    let mut equalities = 0;
    while equalities < 40 {
        let left = term(&random_text(6, &mut random));
        let right = term(&random_text(6, &mut random));
        let mut attempts = Vec::new();
        let is_identity = are_equal(&left, &right);
        equalities += usize::from(is_identity);
        if is_identity || random.chance(10) {
            attempts.push((is_identity, identity::equality(&left, &right, &budget)));
            attempts.push((
                is_within(&left, &right),
                identity::inclusion(&left, &right, &budget),
            ));
        }
        for (holds, proof) in attempts {
            true_claims += usize::from(holds);
            if let Some(proof) = proof.unwrap() {
                assert!(holds, "{left} and {right}");
                assert_true_throughout(&proof);
                proved += 1;
            }
        }
    }
    assert!(
        proved * 100 >= true_claims * 95,
        "{proved} of {true_claims}"
    );
}

#[test]
fn the_checker_refuses_a_chain_that_is_tampered_with() {
    let budget = Budget::default();
    let left = term("(rs+r)*r");
    let right = term("r(sr+r)*");
    let Some(Proof::Chain(steps)) = identity::equality(&left, &right, &budget).unwrap() else {
        panic!("expected a chain");
    };
    let accepts = |steps: Vec<Step>, right: &Term| {
        check::equality(&Proof::Chain(steps), &left, right, &budget).unwrap()
    };
    assert!(accepts(steps.clone(), &right));
    assert!(!accepts(steps.clone(), &term("r(sr)*")));
    for index in 0..steps.len() {
        let mut with_gap = steps.clone();
        with_gap.remove(index);
        assert!(!accepts(with_gap, &right));
        let mut miscited = steps.clone();
        miscited[index].reason = steps[(index + 1) % steps.len()].reason.clone();
        assert!(!accepts(miscited, &right));
    }
}

#[test]
fn the_checker_refuses_a_law_whose_condition_is_not_shown() {
    let budget = Budget::default();
    let law = LAWS.iter().find(|law| law.left == "R + S").unwrap();
    let step = Step {
        before: term("a+b"),
        after: term("b"),
        reason: Rc::new(Reason::Law {
            law,
            bindings: [Some(term("a")), Some(term("b")), None],
            conditions: Vec::new(),
        }),
    };
    let proof = Proof::Chain(vec![step]);
    assert!(!check::equality(&proof, &term("a+b"), &term("b"), &budget).unwrap());
}

#[test]
fn the_checker_refuses_ardens_rule_where_the_solution_is_not_unique() {
    // X = εX + a holds for X = a + b, which is not ε*a.
    let unknown = sum([term("a"), term("b")]);
    let proof = Proof::Arden {
        unknown: unknown.clone(),
        repeated: term("ε"),
        rest: term("a"),
        side: Side::Left,
        steps: Vec::new(),
    };
    assert!(!check::equality(&proof, &unknown, &term("ε*a"), &Budget::default()).unwrap());
}

#[test]
fn no_rule_lets_the_checker_accept_a_false_inclusion() {
    use Rule::*;
    let budget = Budget::default();
    let mut random = Random::new(4);
    let texts = [
        "ε", "a", "b", "a*", "b*", "ab", "a+b", "a*b", "ba*", "(a+b)*", "aa*", "a*a",
    ];
    let terms = texts.map(|text| normal(&term(text)));
    let mut rules = vec![
        Immediate,
        Cases,
        Alternative,
        Factors,
        Once,
        Pieces,
        Repeats,
    ];
    rules.extend([Induction(Side::Left), Induction(Side::Right)]);
    let mut accepted: Vec<Rc<Fact>> = Vec::new();
    for _ in 0..40_000 {
        let count = random.below(3).min(accepted.len());
        let fact = Rc::new(Fact {
            inner: random.pick(&terms).clone(),
            outer: random.pick(&terms).clone(),
            rule: random.pick(&rules).clone(),
            premises: (0..count).map(|_| random.pick(&accepted).clone()).collect(),
        });
        let proof = Proof::Inclusion(fact.clone());
        if check::inclusion(&proof, &fact.inner, &fact.outer, &budget).unwrap() {
            assert!(is_within(&fact.inner, &fact.outer), "{fact:?}");
            if !accepted.iter().any(|known| known.says_the_same_as(&fact)) {
                accepted.push(fact);
            }
        }
    }
    assert!(
        accepted.len() > 15,
        "only {} facts were accepted",
        accepted.len()
    );
}
