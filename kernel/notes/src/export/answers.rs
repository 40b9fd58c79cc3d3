//! What `answer` leaves in a handout: the answer itself, and its feedback only if it is wrong.

use deltahat_doc::{Block, Doc, text};
use deltahat_lang::{Output, Session};

use super::remarks::opens_in_bold;
use super::statements::Statement;

/// Cuts `doc` short at feedback that finds no fault. If it finds one, it stays and is given.
pub fn remove_praise(doc: &mut Doc) -> Option<String> {
    const OPENINGS: [&str; 4] = ["Correct", "Not correct", "Partly correct", "Undecided"];
    let feedback = |(at, block): (usize, &Block)| match block {
        Block::Callout(_, text) if OPENINGS.iter().any(|word| opens_in_bold(text, word)) => {
            Some((at, text.plain()))
        }
        _ => None,
    };
    let (at, words) = doc.blocks.iter().enumerate().find_map(feedback)?;
    if !words.starts_with("Correct") && !words.contains("marked by hand") {
        return Some(words.trim_end().to_owned());
    }
    doc.blocks.truncate(at);
    doc.blocks.pop_if(|last| matches!(last, Block::Heading(..)));
    None
}

/// Whether one of the statements of a `solution` shows the value of `answer`.
pub fn is_shown(answer: &str, solution: &[&Statement]) -> bool {
    let defines = |statement: &Statement| statement.binds.as_deref() == Some(answer);
    let definition = solution.iter().rposition(|statement| defines(statement));
    let spellings = [Some(answer), definition.map(|at| &*solution[at].expression)];
    let is_answer = |typed: &str| {
        let spaceless = |text: &str| text.split_whitespace().collect::<String>();
        let drawn = typed
            .strip_prefix("draw(")
            .and_then(|rest| rest.split([',', ')']).next());
        let typed = spaceless(drawn.unwrap_or(typed));
        spellings
            .iter()
            .flatten()
            .any(|one| spaceless(one) == typed)
    };
    let mut shown = solution.iter().filter(|statement| statement.has_output);
    shown.any(|statement| is_answer(&statement.expression))
}

/// The display of `answer`, from those of the `earlier` definitions that it needs. They run
/// without files, so an export from stored outputs still has no effects.
pub fn display(answer: &str, earlier: &[&Statement], session: &Session) -> Option<Doc> {
    if ["true", "false"].contains(&answer.to_ascii_lowercase().as_str()) {
        return Some(Doc::of(text!["The answer is ", answer, "."]));
    }
    let wanted = Statement {
        expression: answer.to_owned(),
        ..Statement::default()
    };
    let mut needed = vec![&wanted];
    for statement in earlier.iter().rev() {
        if let Some(name) = &statement.binds
            && needed.iter().any(|later| later.mentions(name))
        {
            needed.push(statement);
        }
    }
    let mut session = session.sealed();
    for statement in needed[1..].iter().rev() {
        let quietly = format!("{};", statement.text);
        if session
            .execute(&quietly, &mut Vec::<Output>::new())
            .is_err()
        {
            // An earlier value of the name must not be shown in its place.
            session.unbind(statement.binds.as_deref()?);
        }
    }
    let mut outputs = Vec::<Output>::new();
    session.execute(&format!("({answer})"), &mut outputs).ok()?;
    let Output { mut doc, value, .. } = outputs.pop()?;
    // Under a description stand its first words, which nobody asked for.
    if value?.kind().keyword == "language" {
        doc.blocks.truncate(1);
    }
    if let [Block::Paragraph(line)] = &mut doc.blocks[..] {
        *line = text!["The answer is ", &*line, "."];
    }
    Some(doc)
}
