//! One use of a command on one file: its settings, its limits and its output.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;

use bumpalo::Bump;

use super::failures::Failures;
use super::{
    Diagnostic, Directive, Language, Recorder, Rendering, Result, Source, interrupt, terminal,
};
use crate::memory;

/// The stack grows on the heap by segments, whenever less than the margin is left.
const STACK_MARGIN: usize = 256 << 10;
const STACK_SEGMENT: usize = 16 << 20;
/// Large frames reach the limit on depth sooner, so that the limit also bounds memory.
const STACK_PER_LEVEL: usize = 2500;

#[derive(Clone, Debug)]
pub struct Settings {
    pub rendering: Rendering,
    /// The rule file for a file of goals, in place of the one that it names.
    pub rules: Option<PathBuf>,
    pub infer_casts: bool,
    /// Collect the program with its casts written out, through [`Session::list`].
    pub elaborated: bool,
    /// Collect each item's type, through [`Session::list`].
    pub list_types: bool,
    /// The expressions will be run.
    pub run: bool,
    /// Each run is to be derived and claimed.
    pub certify_run: bool,
    /// Standard output is taken by the certificate, so results go to standard error.
    pub results_aside: bool,
    pub unchecked: bool,
    pub small_step: bool,
    pub trace: bool,
    /// Each calculus has its own default for these two.
    pub budget: Option<u64>,
    pub fuel: Option<u64>,
    pub max_depth: u32,
    pub max_terms: u32,
    /// The bytes after which a printed term is cut.
    pub max_print: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            rendering: Rendering::Human,
            rules: None,
            infer_casts: false,
            elaborated: false,
            list_types: false,
            run: false,
            certify_run: false,
            results_aside: false,
            unchecked: false,
            small_step: false,
            trace: false,
            budget: None,
            fuel: None,
            max_depth: 500_000,
            max_terms: kernel::Options::default().max_terms,
            max_print: 1000,
        }
    }
}

pub struct Session {
    pub source: Source,
    pub language: &'static Language,
    pub directives: Vec<Directive>,
    pub settings: Settings,
    /// Holds the names and trees that outlast their item.
    pub arena: Bump,
    pub recorder: Recorder,
    pub(super) failures: Failures,
    depth: Cell<u32>,
    segments: Cell<usize>,
    listing: RefCell<String>,
    kept: RefCell<Vec<Diagnostic>>,
}

impl Session {
    pub fn new(
        source: Source,
        language: &'static Language,
        directives: Vec<Directive>,
        settings: Settings,
    ) -> Self {
        let (arena, depth, segments, listing, kept) = Default::default();
        Self {
            source,
            language,
            directives,
            settings,
            arena,
            recorder: Recorder::default(),
            failures: Failures::default(),
            depth,
            segments,
            listing,
            kept,
        }
    }

    /// A session for another text of the same name.
    pub fn for_text(&self, language: &'static Language, text: String, settings: Settings) -> Self {
        let directives = super::directives(&text);
        let source = Source::new(&self.source.name, text);
        Self::new(source, language, directives, settings)
    }

    /// A name, for longer than its tree lasts. One from the source keeps its place there.
    #[inline]
    pub fn keep(&self, name: &str) -> &str {
        match self.source.span_of(name) {
            Some(span) => self.source.slice(span),
            None => self.arena.alloc_str(name),
        }
    }

    /// Runs one level of a recursion whose depth the input decides. Every such cycle passes through here.
    #[inline]
    pub fn nested<T>(&self, level: impl FnOnce() -> Result<T>) -> Result<T> {
        let depth = self.depth.get();
        if depth >= self.settings.max_depth || interrupt::is_requested() {
            return Err(self.too_deep());
        }
        self.depth.set(depth + 1);
        let has_room = stacker::remaining_stack().is_some_and(|left| left >= STACK_MARGIN);
        let result = if has_room {
            level()
        } else {
            self.on_a_new_segment(level)
        };
        self.depth.set(depth);
        result
    }

    #[cold]
    fn on_a_new_segment<T>(&self, level: impl FnOnce() -> Result<T>) -> Result<T> {
        let segments = self.segments.get();
        if segments * STACK_SEGMENT
            > (self.settings.max_depth as usize).saturating_mul(STACK_PER_LEVEL)
        {
            return Err(self.too_deep());
        }
        self.segments.set(segments + 1);
        let result = memory::on_a_new_stack(STACK_SEGMENT, level);
        self.segments.set(segments);
        result
    }

    #[cold]
    pub fn too_deep(&self) -> Diagnostic {
        let message = format!(
            "this is nested too deeply for the limit of {}",
            self.settings.max_depth
        );
        Diagnostic::gave_up(message).help("raise the limit with --max-depth")
    }

    /// A fresh budget for one search.
    pub fn budget(&self, default: u64) -> Allowance {
        Allowance::new(self.settings.budget.unwrap_or(default))
    }

    /// Fresh fuel for one expression.
    pub fn fuel(&self) -> Allowance {
        Allowance::new(self.settings.fuel.unwrap_or(self.language.fuel))
    }

    /// Shows a warning, or an error that is not the last.
    pub fn report(&self, diagnostic: &Diagnostic) {
        match self.settings.rendering {
            Rendering::Kept => self.kept.borrow_mut().push(diagnostic.clone()),
            rendering => diagnostic.emit(&self.source, rendering),
        }
    }

    /// What was reported under [`Rendering::Kept`].
    pub fn kept_diagnostics(&self) -> Vec<Diagnostic> {
        self.kept.take()
    }

    /// Adds a line to what `cert check` prints in place of a certificate, if the file is accepted.
    pub fn list(&self, line: &str) {
        self.listing.borrow_mut().extend([line, "\n"]);
    }

    pub fn listing(&self) -> String {
        self.listing.take()
    }

    /// Prints a line of a run's results.
    pub fn print(&self, line: &str) -> Result<()> {
        match self.settings.rendering {
            Rendering::Silent => Ok(()),
            Rendering::Kept => {
                self.list(line);
                Ok(())
            }
            _ if self.settings.results_aside => self.trace(line),
            _ => Ok(terminal::print(&format!("{line}\n"))?),
        }
    }

    /// Prints a line of `--trace`, apart from the results.
    pub fn trace(&self, line: &str) -> Result<()> {
        Ok(terminal::print_aside(&format!("{line}\n"))?)
    }
}

/// A number of steps that may still be taken.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    total: u64,
    left: u64,
}

impl Allowance {
    pub fn new(total: u64) -> Self {
        Self { total, left: total }
    }

    pub fn total(self) -> u64 {
        self.total
    }

    /// Takes a step, if one is left.
    #[inline]
    pub fn take(&mut self) -> bool {
        let can_go_on = self.left > 0 && !interrupt::is_requested();
        self.left -= u64::from(can_go_on);
        can_go_on
    }

    /// Takes a step of the search for `goal`, such as "a subtyping derivation", or gives up.
    #[inline]
    pub fn spend(&mut self, goal: &str) -> Result<()> {
        if self.take() {
            Ok(())
        } else {
            Err(self.exhausted(goal))
        }
    }

    #[cold]
    fn exhausted(self, goal: &str) -> Diagnostic {
        Diagnostic::gave_up(format!(
            "the search for {goal} did not end within {} steps",
            self.total
        ))
        .note("the program may or may not be well typed")
        .help("raise the limit with --budget")
    }
}
