//! Lets the files that are being written become whole before a signal ends the process.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Condvar, LazyLock, Mutex, PoisonError};

use signal_hook::consts::TERM_SIGNALS;
use signal_hook::{flag, low_level};

static GATE: LazyLock<Gate> = LazyLock::new(Gate::install);

struct Gate {
    writers: Mutex<usize>,
    never: Condvar,
    /// While set, a signal has its usual effect at once.
    is_idle: Arc<AtomicBool>,
    /// The signal that waits for the writers, or 0.
    pending: Arc<AtomicUsize>,
}

impl Gate {
    /// Where a handler cannot be installed, the signal keeps its usual effect.
    fn install() -> Gate {
        let (is_idle, pending) = (Arc::new(AtomicBool::new(true)), Arc::default());
        for &signal in TERM_SIGNALS {
            let _ = flag::register_conditional_default(signal, is_idle.clone())
                .and_then(|_| flag::register_usize(signal, Arc::clone(&pending), signal as usize));
        }
        // A limit on the size of files then fails the write, which can be undone.
        #[cfg(unix)]
        let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
        Gate { writers: Mutex::new(0), never: Condvar::new(), is_idle, pending }
    }
}

pub(super) fn deferred<T>(write: impl FnOnce() -> T) -> T {
    let lock = || GATE.writers.lock().unwrap_or_else(PoisonError::into_inner);
    // After a signal nothing new begins: the last writer to finish ends the process.
    let is_ending = |writers: &mut usize| *writers > 0 && GATE.pending.load(SeqCst) != 0;
    let mut writers =
        GATE.never.wait_while(lock(), is_ending).unwrap_or_else(PoisonError::into_inner);
    *writers += 1;
    GATE.is_idle.store(false, SeqCst);
    drop(writers);

    let outcome = write();

    let mut writers = lock();
    *writers -= 1;
    if *writers == 0 {
        GATE.is_idle.store(true, SeqCst);
        if let signal @ 1.. = GATE.pending.load(SeqCst) {
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
    outcome
}
