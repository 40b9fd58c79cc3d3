//! What a printed worksheet adds to its questions: the total of the marks, and room to answer.

use deltahat_doc::{Block, Doc};
use deltahat_library::exercises::view::{marks_shown, opens_part};
use deltahat_library::exercises::{Exercise, Marks};
use serde_json::Value as Json;

use super::content::Content;

/// The key, in the metadata of an exercise's output, of what [`spaces_asked`] gives.
pub const SPACES: &str = "answer_space";

/// The `space` of each part, or of the exercise itself.
pub fn spaces_asked(exercise: &Exercise) -> Json {
    match exercise.parts() {
        [] => Json::from_iter([exercise.space]),
        parts => parts.iter().map(|part| part.exercise.space).collect(),
    }
}

/// The output of an exercise, with room after its question or after each part.
pub fn with_spaces(output: Vec<Content>, asked: &Json) -> Vec<Content> {
    let Some(Content::Exercise(title)) = output.first() else {
        return output;
    };
    let mut marks = marks_shown(title).unwrap_or_default();
    let mut asked = asked.as_array().into_iter().flatten().map(Json::as_u64);
    let mut space = |marks: Marks, question: &Doc| {
        let usual = || usual_space(marks, question);
        Content::AnswerSpace(asked.next().flatten().unwrap_or_else(usual))
    };
    let mut contents = Vec::new();
    let mut question = Doc::new();
    let mut in_part = false;
    for content in output {
        let Content::Output(doc) = content else {
            contents.push(content);
            continue;
        };
        for block in doc.blocks {
            if let Block::Paragraph(line) = &block
                && opens_part(&block)
            {
                let room = in_part.then(|| space(marks, &question));
                contents.push(Content::Output(std::mem::take(&mut question)));
                contents.extend(room);
                marks = marks_shown(line).unwrap_or_default();
                in_part = true;
            }
            question.push(block);
        }
    }
    let room = space(marks, &question);
    contents.extend([Content::Output(question), room]);
    contents.retain(|content| !matches!(content, Content::AnswerSpace(0)));
    contents
}

/// In centimetres. An answer with requirements is a machine or a grammar, which needs more.
fn usual_space(marks: Marks, question: &Doc) -> u64 {
    let has_requirements = question.blocks.iter().any(
        |block| matches!(block, Block::Paragraph(text) if text.plain().starts_with("Required: ")),
    );
    let least = if has_requirements { 5 } else { 2 };
    (1 + marks.hundredths() / 80).clamp(least, 12)
}

/// `None` if there is no exercise.
pub fn total<'a>(contents: impl Iterator<Item = &'a Content>) -> Option<Marks> {
    let marks = contents.filter_map(|content| match content {
        Content::Exercise(title) => marks_shown(title),
        _ => None,
    });
    marks.reduce(|sum, more| sum + more)
}
