//! The README shows what the program really prints.

use crate::cli::Desk;

const README: &str = include_str!("../../README.md");

#[test]
fn the_excerpt_is_real_output() {
    let mut lines = README.lines().skip_while(|line| *line != "```console").skip(1).take_while(|line| *line != "```");
    let arguments = lines.next().and_then(|line| line.strip_prefix("$ rfaudit ")).unwrap();
    let (_, exhibit) = arguments.rsplit_once(" corpus/").unwrap();
    let printed = Desk::with(&[(&format!("corpus/{exhibit}"), exhibit)]).run(arguments).stdout;
    assert!(printed.lines().eq(lines), "README.md is stale: `rfaudit {arguments}` now prints\n{printed}");
}
