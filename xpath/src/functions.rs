//! XPath's core function library (XPath 1.0, section 4).

use std::ops::RangeInclusive;

use crate::ast::{Expr, Type, Uses};
use crate::datum::{Datum, Nodes, Text};
use crate::error::{Error, ErrorKind};
use crate::evaluator::{Evaluator, Focus, Host};
use crate::lexer::later_version;
use crate::navigator::{Navigator, NodeKind, NodeTest};
use crate::number::{parse_number, round};
use crate::select::halted;
use crate::strings;

macro_rules! library {
    ($($name:literal $function:ident $arity:expr => $returns:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Function {
            $($function,)*
        }

        impl Function {
            /// The function of this name, and how many arguments it takes.
            pub fn named(name: &str) -> Option<(Function, RangeInclusive<usize>)> {
                match name {
                    $($name => Some((Function::$function, $arity)),)*
                    _ => None,
                }
            }

            pub(crate) fn returns(self) -> Type {
                match self {
                    $(Function::$function => Type::$returns,)*
                }
            }
        }
    };
}

library! {
    "last" Last 0..=0 => Number,
    "position" Position 0..=0 => Number,
    "count" Count 1..=1 => Number,
    "id" Id 1..=1 => Nodes,
    "local-name" LocalName 0..=1 => String,
    "namespace-uri" NamespaceUri 0..=1 => String,
    "name" Name 0..=1 => String,
    "string" String 0..=1 => String,
    "concat" Concat 2..=usize::MAX => String,
    "starts-with" StartsWith 2..=2 => Boolean,
    "contains" Contains 2..=2 => Boolean,
    "substring-before" SubstringBefore 2..=2 => String,
    "substring-after" SubstringAfter 2..=2 => String,
    "substring" Substring 2..=3 => String,
    "string-length" StringLength 0..=1 => Number,
    "normalize-space" NormalizeSpace 0..=1 => String,
    "translate" Translate 3..=3 => String,
    "boolean" Boolean 1..=1 => Boolean,
    "not" Not 1..=1 => Boolean,
    "true" True 0..=0 => Boolean,
    "false" False 0..=0 => Boolean,
    "lang" Lang 1..=1 => Boolean,
    "number" Number 0..=1 => Number,
    "sum" Sum 1..=1 => Number,
    "floor" Floor 1..=1 => Number,
    "ceiling" Ceiling 1..=1 => Number,
    "round" Round 1..=1 => Number,
}

impl Function {
    pub(crate) fn uses(self) -> Uses {
        match self {
            Function::Last => Uses::SIZE,
            Function::Position => Uses::POSITION,
            Function::Id => Uses::ROOT,
            Function::Lang => Uses::NODE,
            _ => Uses::NOTHING,
        }
    }
}

pub fn check_arity(name: &str, arity: &RangeInclusive<usize>, given: usize) -> Result<(), Error> {
    let wanted = match (*arity.start(), *arity.end()) {
        _ if arity.contains(&given) => return Ok(()),
        (1, 1) => "1 argument".to_owned(),
        (least, usize::MAX) => format!("at least {least} arguments"),
        (least, most) if least == most => format!("{least} arguments"),
        (least, most) => format!("{least} to {most} arguments"),
    };
    Err(Error::new(ErrorKind::Syntax, format!("{name}() takes {wanted}, but is given {given}")))
}

/// The error for a call of a function that does not exist.
pub fn unknown_function(namespace: &str, local: &str) -> Error {
    const LATER: &str = "abs avg base-uri codepoints-to-string collection compare current-date current-dateTime \
        current-group current-grouping-key current-time data deep-equal distinct-values doc doc-available element \
        attribute document-node empty encode-for-uri ends-with error exists for-each format-date format-dateTime \
        format-time head index-of insert-before lower-case matches max min node-name normalize-unicode path \
        regex-group remove replace resolve-uri reverse root round-half-to-even sort string-join \
        string-to-codepoints subsequence tail tokenize unparsed-text upper-case";
    match namespace {
        "" if !LATER.split(' ').any(|name| name == local) => {
            Error::new(ErrorKind::Unbound, format!("there is no function {local}()"))
        }
        "" | "http://www.w3.org/2005/xpath-functions" | "http://www.w3.org/2001/XMLSchema" => {
            later_version(&format!("{local}()"))
        }
        _ => {
            Error::new(ErrorKind::Unbound, format!("the function {local}() in namespace {namespace} is not supported"))
        }
    }
}

impl<'a, H: Host<'a>> Evaluator<'_, H> {
    /// The parser has checked the number of arguments, and put `.` for an omitted one.
    pub(crate) fn core(
        self,
        function: Function,
        arguments: &'a [Expr],
        focus: &Focus<H::Node>,
    ) -> Result<Datum<'a, H::Node>, Error> {
        let string = |index: usize| self.string(&arguments[index], focus);
        let number = |index: usize| self.number(&arguments[index], focus);
        Ok(match function {
            Function::Last => Datum::Number(focus.size as f64),
            Function::Position => Datum::Number(focus.position as f64),
            Function::Count => Datum::Number(self.count(&arguments[0], focus)? as f64),
            Function::Id => Datum::Nodes(self.id(&arguments[0], focus)?),
            Function::StartsWith => Datum::Boolean(string(0)?.starts_with(&*string(1)?)),
            Function::Contains => Datum::Boolean(strings::find(&string(0)?, &string(1)?).is_some()),
            Function::StringLength => Datum::Number(string(0)?.chars().count() as f64),
            Function::Boolean => Datum::Boolean(self.boolean(&arguments[0], focus)?),
            Function::Not => Datum::Boolean(!self.boolean(&arguments[0], focus)?),
            Function::True => Datum::Boolean(true),
            Function::False => Datum::Boolean(false),
            Function::Lang => Datum::Boolean(self.lang(&string(0)?, focus.node)?),
            Function::Number => Datum::Number(number(0)?),
            Function::Sum => Datum::Number(self.sum(&arguments[0], focus)?),
            Function::Floor => Datum::Number(number(0)?.floor()),
            Function::Ceiling => Datum::Number(number(0)?.ceil()),
            Function::Round => Datum::Number(round(number(0)?)),
            _ => Datum::String(self.core_string(function, arguments, focus)?),
        })
    }

    fn core_string(self, function: Function, arguments: &'a [Expr], focus: &Focus<H::Node>) -> Result<Text<'a>, Error> {
        let string = |index: usize| self.string(&arguments[index], focus);
        Ok(match function {
            Function::LocalName | Function::NamespaceUri | Function::Name => {
                match self.first(&arguments[0], focus)?.and_then(|node| self.host.navigator().name(node)) {
                    None => Text::EMPTY,
                    Some(name) if function == Function::NamespaceUri => Text::Borrowed(name.namespace()),
                    Some(name) if function == Function::LocalName || name.prefix().is_empty() => {
                        Text::Borrowed(name.local())
                    }
                    Some(name) => Text::Owned([&**name.prefix(), ":", name.local()].concat()),
                }
            }
            Function::Concat => {
                let mut joined = String::with_capacity(64);
                for argument in arguments {
                    self.append(argument, focus, &mut joined)?;
                }
                Text::Owned(joined)
            }
            Function::SubstringBefore | Function::SubstringAfter => {
                let (text, separator) = (string(0)?, string(1)?);
                let length = text.len();
                match strings::find(&text, &separator) {
                    None => Text::EMPTY,
                    Some(at) if function == Function::SubstringBefore => text.slice(0..at),
                    Some(at) => text.slice(at + separator.len()..length),
                }
            }
            Function::Substring => {
                let (text, start) = (string(0)?, self.number(&arguments[1], focus)?);
                let length = arguments.get(2).map(|length| self.number(length, focus)).transpose()?;
                strings::substring(text, start, length)
            }
            Function::NormalizeSpace => strings::normalize_space(string(0)?),
            Function::Translate => strings::translate(string(0)?, &string(1)?, &string(2)?),
            _ => string(0)?,
        })
    }

    fn sum(self, nodes: &'a Expr, focus: &Focus<H::Node>) -> Result<f64, Error> {
        let mut sum = 0.0;
        halted(self.each_in_order(nodes, focus, &mut |node| {
            sum += parse_number(&self.string_value(node)?);
            Ok(())
        }))?;
        Ok(sum)
    }

    fn id(self, argument: &'a Expr, focus: &Focus<H::Node>) -> Result<Nodes<H::Node>, Error> {
        let navigator = self.host.navigator();
        let mut found = Vec::new();
        let mut look_up = |ids: &str| {
            found.extend(ids.split_ascii_whitespace().filter_map(|id| navigator.element_by_id(focus.node, id)))
        };
        match self.value(argument, focus)? {
            Datum::Nodes(nodes) => {
                for &node in nodes.iter() {
                    look_up(&self.string_value(node)?);
                }
            }
            other => look_up(&other.into_text(navigator)?),
        }
        Ok(Nodes::unsorted(found, navigator))
    }

    fn lang(self, wanted: &str, node: H::Node) -> Result<bool, Error> {
        static XML_LANG: std::sync::LazyLock<NodeTest> = std::sync::LazyLock::new(|| {
            NodeTest::named(NodeKind::Attribute, sixml_xml::XML_NAMESPACE.into(), "lang".into())
        });
        let navigator = self.host.navigator();
        let mut ancestors = std::iter::successors(Some(node), |&node| navigator.parent(node));
        let Some(attribute) = ancestors.find_map(|node| navigator.first_attribute(node, &XML_LANG)) else {
            return Ok(false);
        };
        let language = self.string_value(attribute)?;
        Ok(language.split_at_checked(wanted.len()).is_some_and(|(start, rest)| {
            start.eq_ignore_ascii_case(wanted) && (rest.is_empty() || rest.starts_with('-'))
        }))
    }
}
