//! Files that are being written. None outlives an error, or a signal that asks the process to end.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, OnceLock, PoisonError};

use tempfile::NamedTempFile;

const PREFIX: &str = ".cert-";
const SUFFIX: &str = ".unfinished";
const RANDOM_LETTERS: usize = 8;

static OPEN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static ON_INTERRUPT: OnceLock<fn()> = OnceLock::new();

/// Whether `cert` gives such a name to a file while it writes it.
pub fn is_unfinished(name: &str) -> bool {
    let random = name
        .strip_prefix(PREFIX)
        .and_then(|rest| rest.strip_suffix(SUFFIX));
    random.is_some_and(|letters| letters.len() == RANDOM_LETTERS)
}

/// Removes the unfinished files of a process that is about to end.
pub fn abandon_output() {
    // Waiting could be for ever: this thread may have run out of memory while it held the lock.
    if let Ok(paths) = OPEN.try_lock() {
        remove(&paths);
    }
}

/// From now on Ctrl-C calls `handler`, and does not end the process.
pub fn divert_interrupts(handler: fn()) {
    ON_INTERRUPT.get_or_init(|| handler);
    watch_signals();
}

pub(super) struct Unfinished {
    file: NamedTempFile,
    _listed: Listed,
}

/// A path's place in `OPEN`.
struct Listed(PathBuf);

impl Unfinished {
    /// A file that will replace `old` is at no time open to more readers than that is.
    pub fn create(folder: &Path, old: Option<&Metadata>) -> io::Result<Self> {
        watch_signals();
        let mut open = open_files();
        let file = tempfile::Builder::new()
            .prefix(PREFIX)
            .rand_bytes(RANDOM_LETTERS)
            .suffix(SUFFIX)
            .make_in(folder, |path| create_like(path, old))?;
        open.push(file.path().to_owned());
        let _listed = Listed(file.path().to_owned());
        Ok(Self { file, _listed })
    }

    pub fn file(&mut self) -> &mut File {
        self.file.as_file_mut()
    }

    pub fn finish(self, path: &Path) -> io::Result<()> {
        self.file.as_file().sync_all()?;
        let _open = open_files();
        self.file.persist(path)?;
        Ok(())
    }
}

impl Drop for Listed {
    fn drop(&mut self) {
        open_files().retain(|path| *path != self.0);
    }
}

fn open_files() -> MutexGuard<'static, Vec<PathBuf>> {
    OPEN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn remove(paths: &[PathBuf]) {
    for path in paths {
        let _ = fs::remove_file(path);
    }
}

#[cfg(unix)]
fn create_like(path: &Path, old: Option<&Metadata>) -> io::Result<File> {
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
    const GROUP_BITS: u32 = 0o070;

    let Some(old) = old else {
        return File::create_new(path);
    };
    let mut options = File::options();
    let file = options
        .write(true)
        .create_new(true)
        .mode(0o600)
        .open(path)?;
    // Only root may give a file away, and some file systems have neither owners nor modes.
    let _ = fchown(&file, Some(old.uid()), None);
    let mode = match fchown(&file, None, Some(old.gid())) {
        Ok(()) => old.mode(),
        Err(_) => old.mode() & !GROUP_BITS,
    };
    let _ = file.set_permissions(fs::Permissions::from_mode(mode));
    Ok(file)
}

#[cfg(not(unix))]
fn create_like(path: &Path, _: Option<&Metadata>) -> io::Result<File> {
    File::create_new(path)
}

fn watch_signals() {
    static STARTED: Once = Once::new();
    STARTED.call_once(start_watcher);
}

/// If the watcher cannot start, signals keep their usual effect.
#[cfg(unix)]
fn start_watcher() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};
    use signal_hook::iterator::Signals;

    let (started, has_started) = std::sync::mpsc::channel();
    let watch = move || {
        let heeded = heeded_among([SIGHUP, SIGQUIT, SIGXCPU]);
        let signals = Signals::new(heeded.chain([SIGINT, SIGTERM, SIGXFSZ]));
        let _ = started.send(());
        let Ok(mut signals) = signals else { return };
        for signal in &mut signals {
            // The write that passed the limit on a file's size fails, and is reported as any other.
            if signal == SIGXFSZ {
                continue;
            }
            if let (SIGINT, Some(handler)) = (signal, ON_INTERRUPT.get()) {
                handler();
                continue;
            }
            // The lock is kept, so that no other file is begun or finished.
            let open = open_files();
            remove(&open);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    let _ = std::thread::Builder::new().spawn(watch);
    let _ = has_started.recv();
}

/// The signals that are known not to be ignored, as under `nohup`. Watching one would undo that.
#[cfg(unix)]
fn heeded_among(signals: [std::ffi::c_int; 3]) -> impl Iterator<Item = std::ffi::c_int> {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let digits = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = digits.and_then(|digits| u128::from_str_radix(digits.trim(), 16).ok());
    signals
        .into_iter()
        .filter(move |signal| ignored.is_some_and(|mask| mask & (1 << (signal - 1)) == 0))
}

#[cfg(not(unix))]
fn start_watcher() {}
