//! Variables, parameters and the frames that hold them.

use std::any::Any;
use std::ops::Range;
use std::rc::Rc;

use sixml_xpath::Navigator;
use sixml_xpath::internal::{Datum, Focus, Nodes, Text, expanded_name};

use super::{Context, Machine, Node, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::memory::Charge;
use crate::output::Assembler;
use crate::program::{Action, Arguments, Definition, Instruction, Local};
use crate::trees::fragment::{Fragment, FragmentBuilder};

pub(super) enum Slot<'a, N: Navigator> {
    Unset,
    /// A local variable that has not been read yet.
    Pending(&'a Definition, Focus<Node<N>>),
    /// A global variable that is being evaluated.
    Busy,
    Set {
        value: Value<'a, N>,
        _charge: Charge<'a>,
    },
}

pub(super) fn as_fragment(fragment: Rc<dyn sixml_xpath::internal::Fragment>) -> Rc<Fragment> {
    (fragment as Rc<dyn Any>).downcast().expect("every fragment is made by this crate")
}

impl<'a, N: Navigator> Machine<'a, N> {
    /// Runs `run` one level deeper, with fresh slots for its variables.
    #[inline]
    pub(super) fn in_frame<R>(&self, slots: usize, run: impl FnOnce() -> Result<R>) -> Result<R> {
        if self.depth.get() >= self.options.max_depth {
            return Err(self.too_deep());
        }
        let start = self.locals.borrow().len();
        self.locals.borrow_mut().resize_with(start + slots, || Slot::Unset);
        let (outer, current) = (self.frame.replace(start), self.current.get());
        self.depth.update(|depth| depth + 1);
        let result = self.with_stack(run);
        self.depth.update(|depth| depth - 1);
        self.frame.set(outer);
        self.current.set(current);
        self.locals.borrow_mut().truncate(start);
        result
    }

    #[cold]
    fn too_deep(&self) -> Error {
        let message = format!(
            "templates nest deeper than the limit xslt-depth={}; look for recursion that never ends, or raise it \
             with --limit xslt-depth=N",
            self.options.max_depth
        );
        Error::new(ErrorKind::Limit, message)
    }

    #[inline]
    pub(super) fn set_local(&self, slot: usize, state: Slot<'a, N>) {
        self.locals.borrow_mut()[self.frame.get() + slot] = state;
    }

    #[inline]
    pub(super) fn declare(&self, local: &'a Local, context: &Context<'a, Node<N>>) -> Result<()> {
        let state = if local.is_lazy {
            Slot::Pending(&local.definition, context.focus)
        } else {
            let (value, _charge) = self.define(&local.definition, context)?;
            Slot::Set { value, _charge }
        };
        self.set_local(local.slot, state);
        Ok(())
    }

    #[inline]
    pub(super) fn local(&self, slot: usize) -> Result<Value<'a, N>> {
        let (definition, focus) = match &self.locals.borrow()[self.frame.get() + slot] {
            Slot::Set { value, .. } => return Ok(value.clone()),
            Slot::Pending(definition, focus) => (*definition, *focus),
            Slot::Unset | Slot::Busy => unreachable!("a variable is in scope only after its declaration"),
        };
        self.force(slot, definition, focus)
    }

    #[inline(never)]
    fn force(&self, slot: usize, definition: &'a Definition, focus: Focus<Node<N>>) -> Result<Value<'a, N>> {
        let current = self.current.get();
        let (value, _charge) = self.with_stack(|| self.define(definition, &Context { focus, rule: None }))?;
        self.current.set(current);
        self.set_local(slot, Slot::Set { value: value.clone(), _charge });
        Ok(value)
    }

    #[inline]
    pub(super) fn global(&self, id: usize) -> Result<Value<'a, N>> {
        if let Slot::Set { value, .. } = &self.globals.borrow()[id] {
            return Ok(value.clone());
        }
        self.first_read(id).map_err(|error| self.blame(self.program.globals[id].site, error))
    }

    #[cold]
    fn first_read(&self, id: usize) -> Result<Value<'a, N>> {
        let global = &self.program.globals[id];
        let name = expanded_name(global.name.namespace(), global.name.local());
        if let Slot::Busy = std::mem::replace(&mut self.globals.borrow_mut()[id], Slot::Busy) {
            return Err(Error::invalid(format!("the value of ${name} depends on itself")));
        }
        let (value, _charge) = match self.options.parameters.get(&name).filter(|_| global.is_parameter) {
            Some(given) => (Datum::from_value(given.clone(), self.trees), self.meter.nothing()),
            None => {
                let context = Context { focus: Focus::on(self.source_root), rule: None };
                self.in_frame(global.slots, || self.define(&global.definition, &context))?
            }
        };
        self.globals.borrow_mut()[id] = Slot::Set { value: value.clone(), _charge };
        Ok(value)
    }

    /// Evaluates the arguments of a call, runs it with their place in `self.arguments`, and drops them.
    #[inline]
    pub(super) fn with_arguments(
        &self,
        arguments: &'a Arguments,
        context: &Context<'a, Node<N>>,
        call: impl FnOnce(Range<usize>) -> Result<()>,
    ) -> Result<()> {
        let start = self.arguments.borrow().len();
        for (id, definition) in arguments {
            let (value, charge) = self.define(definition, context)?;
            self.arguments.borrow_mut().push((*id, value, charge));
        }
        call(start..start + arguments.len())?;
        self.arguments.borrow_mut().truncate(start);
        Ok(())
    }

    /// The value that `definition` gives, ready to be shared.
    pub(super) fn define(
        &self,
        definition: &'a Definition,
        context: &Context<'a, Node<N>>,
    ) -> Result<(Value<'a, N>, Charge<'a>)> {
        self.hold(match definition {
            Definition::Empty => Datum::String(Text::EMPTY),
            Definition::Select(select) => self.value(select, &context.focus)?,
            Definition::Body(body) => self.fragment(body, context)?,
        })
    }

    /// Makes `value` cheap to clone, and charges for the memory that nothing else holds.
    #[inline]
    pub(super) fn hold(&self, mut value: Value<'a, N>) -> Result<(Value<'a, N>, Charge<'a>)> {
        let bytes = match &mut value {
            Datum::String(text) | Datum::TextFragment(text) => {
                let bytes = if let Text::Owned(owned) = text { owned.len() } else { 0 };
                *text = std::mem::replace(text, Text::EMPTY).shared();
                bytes
            }
            Datum::Nodes(nodes) => unshared_size(nodes),
            Datum::Fragment(fragment) if Rc::strong_count(fragment) == 1 => as_fragment(Rc::clone(fragment)).size(),
            _ => 0,
        };
        Ok((value, self.meter.charge(bytes)?))
    }

    /// The result tree fragment that `body` makes.
    pub(super) fn fragment(&self, body: &'a [Instruction], context: &Context<'a, Node<N>>) -> Result<Value<'a, N>> {
        Ok(match body {
            [] => Datum::TextFragment(Text::EMPTY),
            [Instruction { action: Action::Text { text, is_raw: false }, .. }] => {
                Datum::TextFragment(Text::Borrowed(text))
            }
            [Instruction { action: Action::ValueOf { select, is_raw: false }, .. }] => {
                Datum::TextFragment(self.string(select, &context.focus)?)
            }
            _ => {
                let mut assembler = Assembler::new(FragmentBuilder::new(self.meter));
                self.content(None, body, context, &mut assembler)?;
                match assembler.into_target() {
                    builder if builder.is_text_only() => Datum::TextFragment(Text::Owned(builder.into_text())),
                    builder => Datum::Fragment(Rc::new(builder.finish()?)),
                }
            }
        })
    }

    /// The text that `body` makes.
    pub(super) fn text_of(&self, body: &'a [Instruction], context: &Context<'a, Node<N>>) -> Result<Text<'a>> {
        Ok(self.fragment(body, context)?.into_text(self.trees)?)
    }
}

pub(super) fn unshared_size<Node>(nodes: &Nodes<Node>) -> usize {
    match nodes {
        Nodes::Many(list, _) if Rc::strong_count(list) == 1 => size_of_val(&list[..]),
        _ => 0,
    }
}
