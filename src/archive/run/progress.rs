//! How far a run is, on standard error if that is a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

pub fn looking(unit: &str) -> ProgressBar {
    styled(ProgressBar::no_length(), "Looking for {prefix}s: {human_pos}").with_prefix(unit.to_owned())
}

/// Only files that are due count, so that those skipped in no time do not spoil the estimate.
pub fn auditing(due: u64, unit: &str) -> ProgressBar {
    let bar = styled(ProgressBar::new(due), "Auditing {wide_bar} {human_pos}/{human_len} {prefix}s, {eta} left");
    bar.set_prefix(unit.to_owned());
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar
}

fn styled(bar: ProgressBar, template: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the templates above are valid");
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
