//! A last bound on memory, for the growth that no other limit sees, such as that inside a library.

use std::sync::Once;
use std::time::Duration;

use anyhow::anyhow;

use crate::messages;

pub const MEMORY_BYTES: &str = "memory-bytes";
const DEFAULT_LIMIT: u64 = 4 << 30;
const INTERVAL: Duration = Duration::from_millis(20);

/// Ends the process once it holds more than `limit` bytes. Files are replaced in one step, so nothing is lost.
pub fn watch(limit: Option<u64>) {
    static STARTED: Once = Once::new();
    let limit = limit.unwrap_or(DEFAULT_LIMIT);
    let watch = move || {
        std::thread::sleep(INTERVAL);
        while let Some(bytes) = resident_bytes() {
            if bytes > limit {
                messages::error(&anyhow!(
                    "the memory in use passes the limit {MEMORY_BYTES}={limit}; raise it with --limit {MEMORY_BYTES}=N"
                ));
                std::process::exit(2);
            }
            std::thread::sleep(INTERVAL);
        }
    };
    // If no thread can be had, the system is setting limits of its own.
    STARTED.call_once(|| drop(std::thread::Builder::new().spawn(watch)));
}

/// Known on Linux only.
fn resident_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?;
    Some(kibibytes.parse::<u64>().ok()? << 10)
}
