//! The adversary game, played through standard input.

use std::io::Write;
use std::process::{Command, Stdio};

fn play(cell: &str, moves: &str) -> String {
    let mut script = tempfile::NamedTempFile::new().unwrap();
    script.write_all(cell.as_bytes()).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_deltahat"));
    command
        .arg("run")
        .arg(script.path())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(moves.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn illegal_moves_are_asked_again() {
    let story = play(
        "pumping_game({ a^n b^n | n >= 0 })",
        "ab\naaaab\na^n b^m\na^n b^n\ntwo\n2\n",
    );
    assert_eq!(story.matches("Not a legal move").count(), 4, "{story}");
    assert!(
        story.contains("You win. With i = 2") && story.contains("evidence for n = 4 only"),
        "{story}"
    );
}

#[test]
fn the_adversary_punishes_a_poor_move() {
    let poor_word = play("pumping_game({ w w | w in {a,b}* })", "aaaaaa\n0\n");
    assert!(
        poor_word.contains("y = aa") && poor_word.contains("The adversary wins"),
        "{poor_word}"
    );
    let poor_i = play("pumping_game({ a^i b^j | i > j })", "a^(n+1) b^n\n2\n");
    assert!(
        poor_i.contains("The adversary wins") && poor_i.contains("i = 0 would have won"),
        "{poor_i}"
    );
}

#[test]
fn with_no_player_it_plays_itself() {
    assert!(
        play(
            "pumping_game({ a^n b^n c^n | n >= 0 }, lemma=context_free)",
            ""
        )
        .contains("You win")
    );
    assert!(play("pumping_game({ a^n | n <= 6 or n % 2 = 0 })", "").contains("The adversary wins"));
}
