//! XSLT's additional functions (XSLT 1.0, section 12), and calls of those defined elsewhere.

use std::rc::Rc;

use sixml_xml::Name;
use sixml_xpath::Navigator;
use sixml_xpath::internal::{Datum, Expr, Focus, Function, Host, Nodes, Text, unknown_function};

use super::variables::as_fragment;
use super::{Context, Machine, Node, Value, XPathResult};
use crate::error::{Error, Result};
use crate::exslt::{self, Runtime};
use crate::library::{Call, built_in, is_instruction};
use crate::output::{Assembler, Leaf, Sink};
use crate::program::{Namespaces, Site, Template, XSLT_NAMESPACE};
use crate::trees::fragment::{Fragment, FragmentBuilder};

impl<'a, N: Navigator> Machine<'a, N> {
    pub(super) fn function(
        &self,
        call: &'a Call,
        arguments: &'a [Expr],
        focus: &Focus<Node<N>>,
    ) -> XPathResult<Value<'a, N>> {
        let xpath = self.xpath();
        let string = |index: usize| xpath.string(&arguments[index], focus);
        let name = |index, namespaces: &Namespaces| namespaces.expand(&string(index)?).map_err(Error::into_xpath);
        Ok(match call {
            Call::Current => Datum::Nodes(Nodes::One(self.current.get())),
            Call::Key(id, namespaces, site) => {
                let id = if id.is_some() { *id } else { self.program.key_ids.get(&name(0, namespaces)?).copied() };
                let Some(id) = id else {
                    self.warn(
                        *site,
                        Error::invalid(format!("there is no key named `{}`, so key() gives no nodes", &*string(0)?)),
                    );
                    return Ok(Datum::Nodes(Nodes::Empty));
                };
                Datum::Nodes(self.key(id, xpath.value(&arguments[1], focus)?, focus.node).map_err(Error::into_xpath)?)
            }
            Call::Document(site) => {
                let references = xpath.value(&arguments[0], focus)?;
                let beside = arguments.get(1).map(|beside| xpath.first(beside, focus)).transpose()?.flatten();
                Datum::Nodes(self.document(*site, references, beside).map_err(Error::into_xpath)?)
            }
            Call::GenerateId => {
                let node = arguments.first().map_or(Ok(Some(focus.node)), |nodes| xpath.first(nodes, focus))?;
                Datum::String(node.map_or(Text::EMPTY, |node| self.generate_id(node)))
            }
            Call::FormatNumber(namespaces) => {
                let (number, pattern) = (xpath.number(&arguments[0], focus)?, string(1)?);
                let name = if arguments.len() > 2 { name(2, namespaces)? } else { Name::default() };
                let format = self.program.decimal_formats.get(&name);
                let format = format
                    .ok_or_else(|| Error::invalid(format!("there is no decimal format named `{name}`")).into_xpath())?;
                let text = format.format(number, &pattern).map_err(|fault| {
                    Error::invalid(format!("`{}` is not a pattern for format-number(): {fault}", &*pattern))
                        .into_xpath()
                })?;
                Datum::String(Text::Owned(text))
            }
            Call::UnparsedEntityUri => {
                Datum::String(self.trees.unparsed_entity_uri(focus.node, &string(0)?).map_or(Text::EMPTY, Text::Owned))
            }
            Call::SystemProperty(namespaces) => system_property(&name(0, namespaces)?),
            Call::ElementAvailable(namespaces) => {
                Datum::Boolean(is_instruction(&namespaces.expand_element(&string(0)?).map_err(Error::into_xpath)?))
            }
            Call::FunctionAvailable(namespaces) => Datum::Boolean(self.has_function(&name(0, namespaces)?, namespaces)),
            Call::Exslt(function) => exslt::call(*function, self, arguments, focus)?,
            Call::Defined(template) => {
                let values =
                    arguments.iter().map(|argument| xpath.value(argument, focus)).collect::<XPathResult<_>>()?;
                self.call_defined(&self.program.templates[*template], values, focus).map_err(Error::into_xpath)?
            }
            Call::Extension(name) => self.call_extension(name, arguments, focus)?,
            Call::Fail(kind, message) => return Err(sixml_xpath::Error::new(*kind, message)),
        })
    }

    fn generate_id(&self, node: Node<N>) -> Text<'a> {
        let mut ids = self.ids.borrow_mut();
        let next = ids.len() + 1;
        Text::Owned(["id", itoa::Buffer::new().format(*ids.entry(node).or_insert(next))].concat())
    }

    fn has_function(&self, name: &Name, namespaces: &Namespaces) -> bool {
        let anywhere = Site { module: 0, node: self.program.modules[0].root() };
        (name.namespace().is_empty() && Function::named(name.local()).is_some())
            || built_in(name.namespace(), name.local(), anywhere, namespaces).is_some()
            || self.program.function_ids.contains_key(name)
            || self.options.functions.contains_key(name)
    }

    fn call_extension(&self, name: &Name, arguments: &'a [Expr], focus: &Focus<Node<N>>) -> XPathResult<Value<'a, N>> {
        let function =
            self.options.functions.get(name).ok_or_else(|| unknown_function(name.namespace(), name.local()))?;
        let values = arguments.iter().map(|argument| match self.xpath().value(argument, focus)? {
            fragment @ (Datum::Fragment(_) | Datum::TextFragment(_)) => {
                Ok(Datum::Nodes(self.node_set(fragment)?).into_value())
            }
            other => Ok(other.into_value()),
        });
        let result = function(self.trees, &values.collect::<XPathResult<Vec<_>>>()?);
        Ok(Datum::from_value(result.map_err(sixml_xpath::Error::of_extension)?, self.trees))
    }

    fn call_defined(
        &self,
        function: &'a Template,
        values: Vec<Value<'a, N>>,
        focus: &Focus<Node<N>>,
    ) -> Result<Value<'a, N>> {
        if values.len() > function.parameters.len() {
            return Err(Error::invalid("the function is given more arguments than it has parameters"));
        }
        let (start, count) = (self.arguments.borrow().len(), values.len());
        for ((id, _), value) in function.parameters.iter().zip(values) {
            let (value, charge) = self.hold(value)?;
            self.arguments.borrow_mut().push((*id, value, charge));
        }
        let outer = self.returned.take();
        let mut unused = Assembler::new(FragmentBuilder::new(self.meter));
        self.invoke(function, &Context { focus: *focus, rule: None }, start..start + count, &mut unused)?;
        self.arguments.borrow_mut().truncate(start);
        let unused = unused.into_target();
        if !unused.is_text_only() || !unused.into_text().is_empty() {
            return Err(self.blame(
                function.site,
                Error::invalid("a function must give its result with func:result, and write nothing"),
            ));
        }
        Ok(self.returned.replace(outer).unwrap_or(Datum::String(Text::EMPTY)))
    }

    fn keep(&self, fragment: &Rc<Fragment>) -> Result<Node<N>> {
        if fragment.tree.get().is_none() {
            self.kept.borrow_mut().add(fragment.size())?;
        }
        Ok(self.trees.add_fragment(fragment))
    }
}

impl<'a, N: Navigator> Runtime<'a> for Machine<'a, N> {
    fn node_set(&self, value: Value<'a, N>) -> XPathResult<Nodes<Node<N>>> {
        let is_fragment = matches!(value, Datum::TextFragment(_));
        match value {
            Datum::Nodes(nodes) => Ok(nodes),
            Datum::Fragment(fragment) => self.keep(&as_fragment(fragment)).map(Nodes::One).map_err(Error::into_xpath),
            other => {
                let text = other.into_text(self.trees)?;
                let root = self.new_tree(&mut |sink| sink.leaf(Leaf::Text(&text)))?;
                let text =
                    self.trees.first_child(root, &sixml_xpath::NodeTest::ANY).map_err(sixml_xpath::Error::navigator)?;
                Ok(if is_fragment { Nodes::One(root) } else { text.into() })
            }
        }
    }

    fn new_tree(&self, build: &mut dyn FnMut(&mut dyn Sink) -> Result<()>) -> XPathResult<Node<N>> {
        let mut assembler = Assembler::new(FragmentBuilder::new(self.meter));
        build(&mut assembler)
            .and_then(|()| assembler.into_target().finish())
            .and_then(|fragment| self.keep(&Rc::new(fragment)))
            .map_err(Error::into_xpath)
    }

    fn now(&self) -> &str {
        self.started.get_or_init(exslt::now)
    }
}

fn system_property<Node>(name: &Name) -> Datum<'static, Node> {
    match (name.namespace() == XSLT_NAMESPACE).then(|| name.local().as_str()) {
        Some("version") => Datum::Number(1.0),
        Some("vendor") => Datum::String(Text::Borrowed("Sixml")),
        Some("vendor-url") => Datum::String(Text::Borrowed("http://schema.sixml.org")),
        _ => Datum::String(Text::EMPTY),
    }
}
