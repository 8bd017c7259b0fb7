//! The README shows what the program really prints.

use crate::cli::{Desk, Run};

const README: &str = include_str!("../../README.md");

#[test]
fn the_excerpt_is_real_output() {
    let block = README.split("```console\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let (command, excerpt) = block.split_once('\n').unwrap();
    let arguments = command.strip_prefix("$ rfaudit ").unwrap();
    let printed = Run::of(Desk::with(&[]).command(arguments).current_dir(env!("CARGO_MANIFEST_DIR"))).stdout;
    for piece in excerpt.split("[...]\n") {
        assert!(printed.contains(piece), "README.md is stale: `rfaudit {arguments}` now prints\n{printed}");
    }
}
