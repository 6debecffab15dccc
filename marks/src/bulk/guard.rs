//! Keeps a panic in a parsing library to the source that caused it.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use sixml_dom::MarkError;

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs an agent's code. A panic in it prints nothing and comes back as an error.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, MarkError>) -> Result<T, MarkError> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let others = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !GUARDED.get() {
                others(info);
            }
        }));
    });
    let before = GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    GUARDED.set(before);
    outcome.unwrap_or_else(|payload| {
        let cause = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        Err(MarkError::new(format_args!(
            "the reader gave up ({}); the file may be damaged",
            cause.unwrap_or("no cause given")
        )))
    })
}
