//! Runs a compiled stylesheet.

mod documents;
mod functions;
mod instructions;
mod keys;
mod matching;
mod numbering;
mod sorting;
mod templates;
mod variables;

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};
use sixml_xml::Location;
use sixml_xpath::internal::{Datum, Expr, Focus, Host, Memo, Nodes, STACK_NEEDED, Text, Variable};
use sixml_xpath::{Navigator, NodeTest};

use self::keys::KeyIndexes;
use self::variables::Slot;
use crate::error::{Error, ErrorKind, Result};
use crate::memory::{Charge, Meter};
use crate::output::Sink;
use crate::program::{Avt, ParameterId, Program, Select, Site, Template};
use crate::transformation::Options;
use crate::trees::{TreeNode, Trees};

/// Enough for an expression, and for the frames between one check of the stack and the next.
const STACK_KEPT_FREE: usize = STACK_NEEDED + if cfg!(debug_assertions) { 256 << 10 } else { 96 << 10 };
const STACK_SEGMENT: usize = 4 << 20;

type Node<N> = TreeNode<<N as Navigator>::Node>;
type Value<'a, N> = Datum<'a, Node<N>>;
type XPathResult<T> = Result<T, sixml_xpath::Error>;
/// Node-sets worked out once: by the address of what selects them, the node they lie under, and a test.
type Selections<N> = FxHashMap<(usize, Node<N>, NodeTest), Nodes<Node<N>>>;

/// The roots of documents; none for a missing file.
type Loaded<Key, N> = FxHashMap<Key, Option<Node<N>>>;

/// Where an instruction runs.
#[derive(Clone, Copy)]
struct Context<'a, Node> {
    focus: Focus<Node>,
    /// The current template rule.
    rule: Option<&'a Template>,
}

/// The state of one transformation. Expressions call back into it, so all that changes is in cells.
pub(crate) struct Machine<'a, N: Navigator> {
    program: &'a Program,
    options: &'a Options<'a, N>,
    trees: &'a Trees<'a, N>,
    meter: &'a Meter,
    source_root: Node<N>,
    /// What `current()` gives.
    current: Cell<Node<N>>,
    /// The local variables of all open templates; those of the innermost start at `frame`.
    locals: RefCell<Vec<Slot<'a, N>>>,
    frame: Cell<usize>,
    globals: RefCell<Vec<Slot<'a, N>>>,
    /// The arguments of all open calls.
    arguments: RefCell<Vec<(ParameterId, Value<'a, N>, Charge<'a>)>>,
    /// What `func:result` has given the innermost function.
    returned: RefCell<Option<Value<'a, N>>>,
    depth: Cell<usize>,
    keys: RefCell<KeyIndexes<'a, N>>,
    selections: RefCell<Selections<N>>,
    memo: Memo<'a, Node<N>>,
    /// The element that the innermost open result element is a copy of, whose namespaces are thus in scope.
    copying: Cell<Option<Node<N>>>,
    documents: RefCell<Loaded<Location, N>>,
    /// What `document()` made of a reference written in the stylesheet.
    references: RefCell<FxHashMap<Site, Loaded<String, N>>>,
    ids: RefCell<FxHashMap<Node<N>, usize>>,
    warned: RefCell<FxHashSet<Site>>,
    /// The fragments that have become trees, which last until the end.
    kept: RefCell<Charge<'a>>,
    started: std::cell::OnceCell<String>,
}

impl<'a, N: Navigator> Machine<'a, N> {
    pub(crate) fn run(
        program: &Program,
        options: &Options<'_, N>,
        source: &N,
        start: N::Node,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let (trees, meter) = (Trees::new(source, &program.space), Meter::new(options.max_memory));
        let start = TreeNode::in_source(start);
        let machine = Machine {
            program,
            options,
            trees: &trees,
            meter: &meter,
            source_root: trees.root_of(start),
            current: Cell::new(start),
            locals: RefCell::default(),
            frame: Cell::default(),
            globals: RefCell::new(program.globals.iter().map(|_| Slot::Unset).collect()),
            arguments: RefCell::default(),
            returned: RefCell::default(),
            depth: Cell::default(),
            keys: RefCell::default(),
            selections: RefCell::default(),
            memo: Memo::default(),
            copying: Cell::default(),
            documents: RefCell::default(),
            references: RefCell::default(),
            ids: RefCell::default(),
            warned: RefCell::default(),
            kept: RefCell::new(meter.nothing()),
            started: std::cell::OnceCell::new(),
        };
        if let Some(site) = program.later_version {
            machine.warn(
                site,
                Error::new(ErrorKind::LaterVersion, "the stylesheet declares a later version, but is run as XSLT 1.0"),
            );
        }
        machine.with_stack(|| {
            for (id, _) in program.globals.iter().enumerate().filter(|(_, global)| global.has_message) {
                machine.global(id)?;
            }
            machine.apply_templates(&[start], 0, 0..0, sink)
        })?;
        program.warnings.iter().for_each(|(site, fault)| machine.warn(*site, Error::invalid(fault)));
        Ok(())
    }

    /// Runs `run` with enough stack, taking more from the heap if need be. Every recursion passes through here.
    #[inline]
    fn with_stack<R>(&self, run: impl FnOnce() -> Result<R>) -> Result<R> {
        if stacker::remaining_stack().is_some_and(|left| left >= STACK_KEPT_FREE) {
            run()
        } else {
            self.on_new_stack(run)
        }
    }

    #[cold]
    #[inline(never)]
    fn on_new_stack<R>(&self, run: impl FnOnce() -> Result<R>) -> Result<R> {
        let _charge = self.meter.charge(STACK_SEGMENT)?;
        stacker::grow(STACK_SEGMENT, run)
    }

    #[cold]
    fn blame(&self, site: Site, error: impl Into<Error>) -> Error {
        error.into().in_later_version(self.program.later_version.is_some()).or_at(|| self.program.position(site))
    }

    /// Reports a fault that XSLT lets a processor recover from, once for each place.
    #[cold]
    fn warn(&self, site: Site, warning: Error) {
        if self.warned.borrow_mut().insert(site) {
            self.options.warn(&warning.or_at(|| self.program.position(site)));
        }
    }

    #[inline]
    fn evaluate<R>(
        &self,
        select: &'a Select,
        focus: &Focus<Node<N>>,
        how: impl FnOnce(&'a Expr) -> XPathResult<R>,
    ) -> Result<R> {
        self.current.set(focus.node);
        how(&select.expr).map_err(|error| self.blame(select.site, error.in_expression(&select.text)))
    }

    #[inline]
    fn value(&self, select: &'a Select, focus: &Focus<Node<N>>) -> Result<Value<'a, N>> {
        self.evaluate(select, focus, |expr| self.xpath().value(expr, focus))
    }

    #[inline]
    fn boolean(&self, select: &'a Select, focus: &Focus<Node<N>>) -> Result<bool> {
        self.evaluate(select, focus, |expr| self.xpath().boolean(expr, focus))
    }

    #[inline]
    fn number(&self, select: &'a Select, focus: &Focus<Node<N>>) -> Result<f64> {
        self.evaluate(select, focus, |expr| self.xpath().number(expr, focus))
    }

    #[inline]
    fn string(&self, select: &'a Select, focus: &Focus<Node<N>>) -> Result<Text<'a>> {
        self.evaluate(select, focus, |expr| self.xpath().string(expr, focus))
    }

    #[inline]
    fn nodes(&self, select: &'a Select, focus: &Focus<Node<N>>) -> Result<Nodes<Node<N>>> {
        self.evaluate(select, focus, |expr| self.xpath().nodes(expr, focus))
    }

    fn avt(&self, avt: &'a Avt, focus: &Focus<Node<N>>) -> Result<Text<'a>> {
        match avt {
            Avt::Fixed(text) => Ok(Text::Borrowed(text)),
            Avt::Select(select) => self.string(select, focus),
            Avt::Parts(parts) => {
                let mut joined = String::new();
                for part in parts {
                    let text = self.avt(part, focus)?;
                    self.meter.check(joined.len() + text.len())?;
                    joined.push_str(&text);
                }
                Ok(Text::Owned(joined))
            }
        }
    }

    fn optional_avt(&self, avt: Option<&'a Avt>, focus: &Focus<Node<N>>) -> Result<Option<Text<'a>>> {
        avt.map(|avt| self.avt(avt, focus)).transpose()
    }

    /// The node-set that `select` makes, which is remembered under `key` if there is one.
    fn selection<E>(
        &self,
        key: Option<(usize, Node<N>, NodeTest)>,
        select: impl FnOnce() -> Result<Nodes<Node<N>>, E>,
    ) -> Result<Nodes<Node<N>>, E> {
        let Some(key) = key else { return select() };
        if let Some(known) = self.selections.borrow().get(&key) {
            return Ok(known.clone());
        }
        let nodes = select()?;
        self.selections.borrow_mut().insert(key, nodes.clone());
        Ok(nodes)
    }
}

impl<'a, N: Navigator> Host<'a> for Machine<'a, N> {
    type Node = Node<N>;
    type Navigator = Trees<'a, N>;

    #[inline]
    fn navigator(&self) -> &'a Trees<'a, N> {
        self.trees
    }

    #[inline]
    fn variable(&self, variable: Variable) -> XPathResult<Value<'a, N>> {
        match variable {
            Variable::Local(slot) => self.local(slot),
            Variable::Global(id) => self.global(id),
        }
        .map_err(Error::into_xpath)
    }

    fn memo(&self) -> &Memo<'a, Node<N>> {
        &self.memo
    }

    fn call(&self, id: usize, arguments: &'a [Expr], focus: &Focus<Node<N>>) -> XPathResult<Value<'a, N>> {
        self.function(&self.program.calls[id], arguments, focus)
    }

    #[inline]
    fn check_size(&self, bytes: usize) -> XPathResult<()> {
        self.meter.check(bytes).map_err(Error::into_xpath)
    }
}
