//! One run of a stylesheet, and what a program may give it.

use std::cell::RefCell;
use std::io::Write;

use rustc_hash::FxHashMap;
use sixml_xml::{Document, Location, Name, Policy, Symbol};
use sixml_xpath::{BoxError, Navigator, Value};

use crate::error::Error;
use crate::output::document::DocumentBuilder;
use crate::output::{Assembler, Serializer, Target};
use crate::run::Machine;
use crate::stylesheet::Stylesheet;
use crate::trees::{TreeNode, Trees};

const DEFAULT_DEPTH: usize = 25_000;
const DEFAULT_MEMORY: usize = 512 << 20;

type TreeValue<N> = Value<TreeNode<<N as Navigator>::Node>>;
type Function<'t, N> = dyn Fn(&Trees<'_, N>, &[TreeValue<N>]) -> Result<TreeValue<N>, BoxError> + 't;
type Loader<'t, N> = dyn Fn(&Location, &Policy) -> Result<(N, <N as Navigator>::Node), BoxError> + 't;
type Listener<'t, T> = Box<dyn Fn(&T) + 't>;

pub(crate) struct Options<'t, N: Navigator> {
    pub parameters: FxHashMap<String, TreeValue<N>>,
    pub functions: FxHashMap<Name, Box<Function<'t, N>>>,
    pub loader: Option<Box<Loader<'t, N>>>,
    pub policy: Policy,
    pub max_depth: usize,
    pub max_memory: usize,
    on_message: Listener<'t, str>,
    on_warning: Listener<'t, Error>,
}

impl<N: Navigator> Options<'_, N> {
    pub(crate) fn message(&self, text: &str) {
        (self.on_message)(text);
    }

    pub(crate) fn warn(&self, warning: &Error) {
        (self.on_warning)(warning);
    }
}

/// A transformation that is ready to run. [`Stylesheet::transform`] makes one.
#[must_use = "nothing happens until the result is asked for"]
pub struct Transformation<'t, N: Navigator> {
    stylesheet: &'t Stylesheet,
    navigator: &'t N,
    node: N::Node,
    options: Options<'t, N>,
}

impl<'t, N: Navigator> Transformation<'t, N> {
    pub(crate) fn new(stylesheet: &'t Stylesheet, navigator: &'t N, node: N::Node) -> Self {
        // There is nowhere left to report a closed standard error.
        let options = Options {
            parameters: FxHashMap::default(),
            functions: FxHashMap::default(),
            loader: None,
            policy: stylesheet.policy.clone(),
            max_depth: DEFAULT_DEPTH,
            max_memory: DEFAULT_MEMORY,
            on_message: Box::new(|text| drop(writeln!(std::io::stderr(), "{text}"))),
            on_warning: Box::new(|warning| drop(writeln!(std::io::stderr(), "warning: {warning}"))),
        };
        Transformation { stylesheet, navigator, node, options }
    }

    /// Sets a top-level `xsl:param`. A name in a namespace is written `{namespace}local`.
    pub fn parameter(mut self, name: &str, value: impl Into<Value<N::Node>>) -> Self {
        let value = match value.into() {
            Value::Boolean(truth) => Value::Boolean(truth),
            Value::Number(number) => Value::Number(number),
            Value::String(text) => Value::String(text),
            Value::Nodes(nodes) => Value::Nodes(nodes.into_iter().map(TreeNode::in_source).collect()),
        };
        self.options.parameters.insert(name.to_owned(), value);
        self
    }

    /// Registers an extension function. A result tree fragment reaches it as a set of one root node.
    pub fn function(
        mut self,
        namespace: &str,
        local: &str,
        function: impl Fn(&Trees<'_, N>, &[TreeValue<N>]) -> Result<TreeValue<N>, BoxError> + 't,
    ) -> Self {
        self.options.functions.insert(Name::new(namespace, Symbol::default(), local), Box::new(function));
        self
    }

    /// Has `document()` read files through `loader`, which gives a navigator and its root, and must obey the
    /// policy it is handed. It is called once for each location. Without one, files are read as plain XML.
    pub fn loader(mut self, loader: impl FnMut(&Location, &Policy) -> Result<(N, N::Node), BoxError> + 't) -> Self {
        let loader = RefCell::new(loader);
        self.options.loader = Some(Box::new(move |location, policy| loader.borrow_mut()(location, policy)));
        self
    }

    /// Says what `document()` may open, in place of the policy that the stylesheet was compiled with.
    pub fn policy(mut self, policy: Policy) -> Self {
        self.options.policy = policy;
        self
    }

    /// Receives the text of each `xsl:message`, in place of standard error. One that terminates is an [`Error`] instead.
    pub fn on_message(mut self, listener: impl FnMut(&str) + 't) -> Self {
        let listener = RefCell::new(listener);
        self.options.on_message = Box::new(move |text| listener.borrow_mut()(text));
        self
    }

    /// Receives the faults that the transformation recovers from, in place of standard error.
    pub fn on_warning(mut self, listener: impl FnMut(&Error) + 't) -> Self {
        let listener = RefCell::new(listener);
        self.options.on_warning = Box::new(move |warning| listener.borrow_mut()(warning));
        self
    }

    /// Sets how deeply templates may nest: the limit `xslt-depth`, 25,000 by default.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.options.max_depth = depth;
        self
    }

    /// Sets how much memory variables and open templates may hold: the limit `xslt-bytes`, 512 MiB by default.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.options.max_memory = bytes;
        self
    }

    /// Runs it, and writes the result as `xsl:output` says. Writes are buffered.
    pub fn write_to(self, mut writer: impl Write) -> Result<(), Error> {
        self.write_dyn(&mut writer)
    }

    fn write_dyn(&self, writer: &mut dyn Write) -> Result<(), Error> {
        let serializer = self.run(Serializer::new(&self.stylesheet.program.output, writer))?;
        serializer.finish(true)?.inspect(|warning| self.options.warn(warning));
        Ok(())
    }

    /// Runs it, and gives the bytes that [`write_to`](Self::write_to) would write.
    pub fn into_bytes(self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.write_dyn(&mut bytes).map(|()| bytes)
    }

    /// Runs it, and gives the result as a tree, whose root may hold text and any number of elements.
    /// `xsl:output` and `disable-output-escaping` have no effect on it.
    pub fn into_document(self) -> Result<Document, Error> {
        self.run(DocumentBuilder::new())?.finish()
    }

    fn run<T: Target>(&self, target: T) -> Result<T, Error> {
        let mut assembler = Assembler::new(target);
        Machine::run(&self.stylesheet.program, &self.options, self.navigator, self.node, &mut assembler)?;
        Ok(assembler.into_target())
    }
}

impl<N: Navigator> std::fmt::Debug for Transformation<'_, N> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Transformation")
            .field("stylesheet", self.stylesheet)
            .field("node", &self.node)
            .finish_non_exhaustive()
    }
}
