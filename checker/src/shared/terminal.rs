//! Writing for a person: colour, and a line of progress that makes way for everything else.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::sync::{LazyLock, Mutex, MutexGuard, Once, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use clap::ColorChoice;
use kernel::print::tame;

const QUIET_TIME: Duration = Duration::from_secs(1);
const REDRAW_TIME: Duration = Duration::from_millis(200);
const CLEAR_LINE: &str = "\r\x1b[K";
/// A line that wrapped could not be cleared.
const NO_WRAP: &str = "\x1b[?7l";
const WRAP: &str = "\x1b[?7h";

static COLOUR: OnceLock<ColorChoice> = OnceLock::new();
static IS_WATCHED: LazyLock<bool> = LazyLock::new(|| {
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    io::stderr().is_terminal() && !is_dumb
});
static PROGRESS: Mutex<Progress> = Mutex::new(Progress {
    activity: None,
    is_drawn: false,
});

struct Progress {
    /// What is being done, and when the work began of which it is a part.
    activity: Option<(String, Instant)>,
    is_drawn: bool,
}

pub fn choose_colour(choice: ColorChoice) {
    COLOUR.get_or_init(|| choice);
}

/// Whether diagnostics are coloured.
pub fn is_coloured() -> bool {
    let is_declined = || std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    match COLOUR.get() {
        Some(ColorChoice::Always) => true,
        Some(ColorChoice::Never) => false,
        Some(ColorChoice::Auto) | None => *IS_WATCHED && !is_declined(),
    }
}

/// Says what is being done. A terminal shows it once the work has lasted a second.
pub fn show_progress(activity: impl FnOnce() -> String) {
    static DRAWING: Once = Once::new();
    if !*IS_WATCHED {
        return;
    }
    let mut progress = progress();
    let began = progress
        .activity
        .take()
        .map_or_else(Instant::now, |it| it.1);
    progress.activity = Some((activity(), began));
    DRAWING.call_once(|| _ = std::thread::Builder::new().spawn(keep_drawing));
}

pub fn end_progress() {
    without_progress().activity = None;
}

/// Writes a file whole or not at all, or standard output for `-`.
pub fn write(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // A pipe may lead back to the screen.
    let _hidden = certs::is_standard_output(path).then(without_progress);
    certs::write_to(path, |out| {
        let mut out = BufWriter::new(out);
        write(&mut out)?;
        out.flush()
    })
}

/// Writes to standard output.
pub fn print(text: &str) -> io::Result<()> {
    let _hidden = without_progress();
    certs::write_to(Path::new("-"), |out| out.write_all(text.as_bytes()))
}

/// Writes to standard error.
pub fn print_aside(text: &str) -> io::Result<()> {
    let _hidden = without_progress();
    certs::write_aside(text)
}

fn progress() -> MutexGuard<'static, Progress> {
    PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The line stays away while the guard lives.
fn without_progress() -> MutexGuard<'static, Progress> {
    let mut progress = progress();
    if std::mem::take(&mut progress.is_drawn) {
        let _ = certs::write_aside(CLEAR_LINE);
    }
    progress
}

fn keep_drawing() {
    loop {
        std::thread::sleep(REDRAW_TIME);
        let mut progress = progress();
        if let Some((activity, began)) = &progress.activity
            && began.elapsed() >= QUIET_TIME
        {
            let (activity, seconds) = (tame(activity), began.elapsed().as_secs());
            let line = format!("{CLEAR_LINE}{NO_WRAP}[{seconds} s] {activity}{WRAP}");
            progress.is_drawn = certs::write_aside(&line).is_ok();
        }
    }
}
