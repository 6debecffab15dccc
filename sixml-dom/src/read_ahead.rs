//! Reading marks in bulk, on every core, once a query is seen to work through them in order.
//!
//! It only fills the marks' cells. A failure stays in its cell until the query asks for that mark,
//! so reading ahead changes no result. Each window is twice the last, which keeps the work that
//! turns out needless in proportion to the work that was needed.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;

use crate::resolve::MarkState;
use crate::{AssociationId, Document};

/// First reads in a row, each near the last, after which a query counts as working through the marks.
const STREAK: usize = 128;
/// How many associations apart two reads may be and still be near.
const NEAR: usize = 64;
const CHUNK: usize = 256;

/// The names of an association and of its target's element or attribute. A query that reads only
/// titles does not have comments read for it.
type Shape = (Option<usize>, Option<usize>);

#[derive(Default)]
pub(crate) struct ReadAhead(Mutex<Progress>);

#[derive(Default)]
struct Progress {
    frontier: usize,
    streak: usize,
    window: usize,
    shapes: Vec<Shape>,
}

impl Document {
    fn shape(&self, id: AssociationId) -> Shape {
        let record = self.record(id);
        let named = record
            .target
            .and_then(|target| self.tree.ancestors_or_self(target).find_map(|node| self.tree.name_index(node)));
        (self.tree.name_index(record.element), named)
    }

    /// Called when a reader first needs the mark of `id`.
    pub(crate) fn note_first_read(&self, id: AssociationId) {
        let mut progress = self.read_ahead.0.lock().unwrap_or_else(PoisonError::into_inner);
        let index = id.index();
        if index.abs_diff(progress.frontier) > NEAR {
            // A stray read behind the frontier is of a shape that the windows have left out so far.
            if progress.window == 0 || index > progress.frontier {
                *progress = Progress::default();
            }
        }
        let shape = self.shape(id);
        if !progress.shapes.contains(&shape) && progress.shapes.len() < NEAR {
            progress.shapes.push(shape);
        }
        progress.streak += 1;
        if progress.streak < STREAK {
            progress.frontier = index;
            return;
        }
        if index + NEAR < progress.frontier {
            return;
        }
        progress.window = (2 * progress.window).max(STREAK);
        progress.frontier = (index + progress.window).min(self.records.len());
        let window = (index..progress.frontier).map(AssociationId::from_index);
        let wanted: Vec<AssociationId> = window.filter(|&ahead| progress.shapes.contains(&self.shape(ahead))).collect();
        drop(progress);
        self.read_in_bulk(&wanted);
    }

    /// Reads every mark now, sources in parallel. Lost marks are reported when they are asked for.
    pub fn read_all(&self) {
        self.read_in_bulk(&self.associations().map(|association| association.id()).collect::<Vec<_>>());
    }

    fn read_in_bulk(&self, wanted: &[AssociationId]) {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        in_parallel(&wanted.chunks(CHUNK).collect::<Vec<_>>(), threads, |chunk| {
            chunk.iter().for_each(|&id| _ = self.find_mark(id));
        });
        let mut by_source: Vec<Vec<&MarkState>> = Vec::new();
        let mut indices = HashMap::default();
        for state in wanted.iter().map(|&id| &**self.find_mark(id)) {
            let Some(key) = state.mark.as_ref().ok().and_then(|mark| mark.bulk_key()) else { continue };
            let index = *indices.entry(key).or_insert(by_source.len());
            by_source.resize_with(by_source.len().max(index + 1), Vec::new);
            by_source[index].push(state);
        }
        // With fewer sources than threads, the threads share a source's pages.
        let pieces = threads.div_ceil(by_source.len().max(1));
        let tasks: Vec<&[&MarkState]> =
            by_source.iter().flat_map(|marks| marks.chunks(marks.len().div_ceil(pieces))).collect();
        in_parallel(&tasks, threads, |marks| marks.iter().for_each(|state| _ = state.excerpt()));
    }
}

/// Plain threads rather than a work-stealing pool: a worker that waits on a mark's cell must not
/// pick up another task that needs the same cell.
fn in_parallel<T: Sync>(tasks: &[T], threads: usize, run: impl Fn(&T) + Sync) {
    let next = AtomicUsize::new(0);
    let work = || std::iter::from_fn(|| tasks.get(next.fetch_add(1, Ordering::Relaxed))).for_each(&run);
    std::thread::scope(|scope| {
        for _ in 1..threads.min(tasks.len()) {
            // If no thread can be had, this one does it all.
            let _ = std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work);
        }
        work();
    });
}
