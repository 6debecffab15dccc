//! The cache of open sources.
//!
//! Each location has an entry with a lock of its own, so a slow source holds up only its own readers.
//! Reading an open source takes that one lock, shared, and only for as long as it takes to copy a pointer.

use std::collections::HashMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, OnceLock};

use parking_lot::{Mutex, RwLock};
use sixml_dom::MarkError;
use sixml_xml::Location;

use super::Settings;
use super::guard::guarded;
use crate::quote::Haystack;
use crate::{Agent, Input, Recognition, Source};

#[derive(Default)]
pub(crate) struct Cache {
    entries: Mutex<HashMap<Location, Arc<Entry>>>,
    /// The sum of the entries' weights.
    weight: AtomicUsize,
    /// Ticks when an entry grows, which is often enough to tell the recently used from the rest.
    clock: AtomicU64,
    opened: AtomicUsize,
    readings: AtomicU64,
}

/// One location. Marks keep their entry for life; what it holds comes and goes.
pub(crate) struct Entry {
    pub(crate) location: Location,
    /// The location as messages show it.
    pub(crate) label: String,
    held: RwLock<Held>,
    last_used: AtomicU64,
}

#[derive(Default)]
struct Held {
    /// Why the bytes cannot be had.
    unreadable: Option<MarkError>,
    /// What came from the network, kept so that a second agent does not fetch it again.
    download: Option<Vec<u8>>,
    /// The agent that the content calls for, once the content has been seen.
    recognized: Option<Result<Arc<dyn Agent>, MarkError>>,
    readings: Vec<Arc<Reading>>,
}

/// A source as one agent reads it.
pub(crate) struct Reading {
    pub(crate) agent: Arc<dyn Agent>,
    source: Result<Box<dyn Source>, MarkError>,
    /// What the source has added to the cache's weight.
    weight: AtomicUsize,
    serial: u64,
    haystack: OnceLock<Haystack>,
}

/// A source while it is being read.
pub(crate) struct Open<'a> {
    pub(crate) agent: &'a dyn Agent,
    pub(crate) source: &'a dyn Source,
    reading: &'a Reading,
}

impl Open<'_> {
    /// The running text, ready to be searched.
    pub(crate) fn haystack(&self) -> &Haystack {
        self.reading.haystack.get_or_init(|| Haystack::new(self.source))
    }

    /// A number that changes when the source is read afresh.
    pub(crate) fn serial(&self) -> u64 {
        self.reading.serial
    }
}

impl Held {
    fn find(&self, named: Option<&Arc<dyn Agent>>) -> Result<Option<Arc<Reading>>, MarkError> {
        let agent = match (named, &self.recognized) {
            (Some(agent), _) | (None, Some(Ok(agent))) => Some(agent),
            (None, Some(Err(error))) => return Err(error.clone()),
            (None, None) => None,
        };
        let found = agent.and_then(|agent| self.readings.iter().find(|reading| Arc::ptr_eq(&reading.agent, agent)));
        match (found, &self.unreadable) {
            (None, Some(error)) => Err(error.clone()),
            _ => Ok(found.cloned()),
        }
    }

    fn weight(&self) -> usize {
        let sources: usize = self.readings.iter().map(|reading| reading.weight.load(Relaxed)).sum();
        sources + self.download.as_ref().map_or(0, Vec::len)
    }
}

impl Cache {
    pub(crate) fn entry(&self, location: Location) -> Arc<Entry> {
        let mut entries = self.entries.lock();
        let entry = entries.entry(location).or_insert_with_key(|location| {
            let (location, label) = (location.clone(), location.to_string());
            Arc::new(Entry { location, label, held: RwLock::default(), last_used: AtomicU64::new(0) })
        });
        Arc::clone(entry)
    }

    pub(crate) fn opened(&self) -> usize {
        self.opened.load(Relaxed)
    }

    pub(crate) fn weight(&self) -> usize {
        self.weight.load(Relaxed)
    }

    /// Runs `work` on the source, opening it if need be. Errors name the source.
    pub(crate) fn read<T>(
        &self,
        settings: &Settings,
        entry: &Entry,
        named: Option<&Arc<dyn Agent>>,
        work: impl FnOnce(&Open<'_>) -> Result<T, MarkError>,
    ) -> Result<T, MarkError> {
        let found = entry.held.read().find(named)?;
        let reading = match found {
            Some(reading) => reading,
            None => self.open(settings, entry, named)?,
        };
        let source = reading.source.as_deref().map_err(|error| entry.blame(error))?;
        let mut weight = reading.weight.load(Relaxed);
        let outcome = guarded(|| {
            let outcome = work(&Open { agent: &*reading.agent, source, reading: &reading });
            weight = source.memory() + reading.haystack.get().map_or(0, Haystack::memory);
            outcome
        });
        if weight != reading.weight.load(Relaxed) {
            self.reweigh(entry, &reading, weight);
            self.shrink(settings.memory_bound, entry);
        }
        let now = self.clock.load(Relaxed);
        if entry.last_used.load(Relaxed) != now {
            entry.last_used.store(now, Relaxed);
        }
        outcome.map_err(|error| entry.blame(&error))
    }

    fn open(
        &self,
        settings: &Settings,
        entry: &Entry,
        named: Option<&Arc<dyn Agent>>,
    ) -> Result<Arc<Reading>, MarkError> {
        let mut held = entry.held.write();
        // Another thread may have opened it while this one waited.
        if let Some(reading) = held.find(named)? {
            return Ok(reading);
        }
        let input = settings.input(&entry.location, self.bytes(settings, entry, &mut held)?);
        let recognized = held
            .recognized
            .get_or_insert_with(|| recognize(&settings.agents, &input).map_err(|error| entry.blame(&error)));
        let agent = match named {
            Some(agent) => Arc::clone(agent),
            None => recognized.clone()?,
        };
        let source = guarded(|| agent.open(input)).map_err(|error| match recognized {
            Ok(other) if !Arc::ptr_eq(other, &agent) && settings.agents.iter().any(|own| Arc::ptr_eq(own, &agent)) => {
                MarkError::new(format_args!("{error} (the content looks like a source for {})", other.name()))
            }
            _ => error,
        });
        let serial = self.readings.fetch_add(1, Relaxed);
        let reading =
            Arc::new(Reading { agent, source, weight: AtomicUsize::new(0), serial, haystack: OnceLock::new() });
        held.readings.push(Arc::clone(&reading));
        Ok(reading)
    }

    fn bytes(&self, settings: &Settings, entry: &Entry, held: &mut Held) -> Result<Vec<u8>, MarkError> {
        if let Some(download) = &held.download {
            return Ok(download.clone());
        }
        let bytes = settings.policy.read(&entry.location).map_err(MarkError::new);
        let bytes = bytes.inspect_err(|error| held.unreadable = Some(error.clone()))?;
        self.opened.fetch_add(1, Relaxed);
        if entry.location.is_remote() {
            self.weight.fetch_add(bytes.len(), Relaxed);
            held.download = Some(bytes.clone());
        }
        Ok(bytes)
    }

    fn reweigh(&self, entry: &Entry, reading: &Arc<Reading>, weight: usize) {
        let held = entry.held.read();
        // A reading that was dropped from the cache while in use no longer counts.
        if held.readings.iter().any(|own| Arc::ptr_eq(own, reading)) {
            let before = reading.weight.swap(weight, Relaxed);
            self.weight.fetch_add(weight.wrapping_sub(before), Relaxed);
        }
        entry.last_used.store(self.clock.fetch_add(1, Relaxed) + 1, Relaxed);
    }

    /// Drops the sources that were used longest ago, but never `in_use`.
    fn shrink(&self, bound: usize, in_use: &Entry) {
        if self.weight() <= bound {
            return;
        }
        let mut entries = self.all();
        entries.sort_by_cached_key(|entry| entry.last_used.load(Relaxed));
        // Going well below the bound spares a sort for each page that is parsed next.
        let goal = bound - bound / 8;
        for entry in entries.iter().filter(|entry| !std::ptr::eq(&***entry, in_use)) {
            if self.weight() <= goal {
                break;
            }
            if let Some(mut held) = entry.held.try_write().filter(|held| held.weight() > 0) {
                self.release(&mut held);
            }
        }
    }

    pub(crate) fn forget(&self, location: &Location) {
        let entry = self.entries.lock().get(location).cloned();
        if let Some(entry) = entry {
            self.release(&mut entry.held.write());
        }
    }

    pub(crate) fn forget_all(&self) {
        for entry in self.all() {
            self.release(&mut entry.held.write());
        }
    }

    fn all(&self) -> Vec<Arc<Entry>> {
        self.entries.lock().values().cloned().collect()
    }

    fn release(&self, held: &mut Held) {
        self.weight.fetch_sub(std::mem::take(held).weight(), Relaxed);
    }
}

impl Entry {
    pub(crate) fn blame(&self, error: &MarkError) -> MarkError {
        MarkError::new(format_args!("{}: {error}", self.label))
    }
}

fn recognize(agents: &[Arc<dyn Agent>], input: &Input) -> Result<Arc<dyn Agent>, MarkError> {
    let opinions =
        agents.iter().map(|agent| (guarded(|| Ok(agent.recognize(input))).unwrap_or(Recognition::No), agent));
    match opinions.max_by_key(|(recognition, _)| *recognition) {
        Some((recognition, agent)) if recognition > Recognition::No => Ok(Arc::clone(agent)),
        _ => Err(MarkError::new(format_args!(
            "no agent reads this kind of file; the agents are {}",
            agents.iter().map(|agent| agent.name()).collect::<Vec<_>>().join(", ")
        ))),
    }
}
