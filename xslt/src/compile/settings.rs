//! Compiles the declarations that hold no instructions.

use sixml_xml::{Name, Symbol};
use sixml_xpath::{NodeKind, NodeTest};

use super::Compiler;
use super::element::Element;
use crate::error::{Error, Result};
use crate::format::decimal::DecimalFormat;
use crate::output::Method;

impl Compiler {
    pub(super) fn output(&mut self, element: &Element<'_>) -> Result<()> {
        let output = &mut self.program.output;
        if let Some(method) = element.attribute("method") {
            if method.value == "xhtml" && !element.inherited.is_forwards_compatible {
                return Err(element.blame(Error::later_version("the output method xhtml")));
            }
            let methods = [("xml", Method::Xml), ("html", Method::Html), ("text", Method::Text)];
            // A method with a prefix is some other processor's.
            let is_foreign = method.value.contains(':') || method.value == "xhtml";
            output.method = if is_foreign { Some(Method::Xml) } else { element.keyword("method", &methods)? };
        }
        for (local, setting) in [
            ("version", &mut output.version),
            ("encoding", &mut output.encoding),
            ("doctype-public", &mut output.doctype_public),
            ("doctype-system", &mut output.doctype_system),
            ("media-type", &mut output.media_type),
        ] {
            if let Some(attribute) = element.attribute(local) {
                *setting = Some(attribute.value.to_owned());
            }
        }
        output.omit_declaration = element.flag("omit-xml-declaration")?.unwrap_or(output.omit_declaration);
        output.standalone = element.flag("standalone")?.or(output.standalone);
        output.indent = element.flag("indent")?.or(output.indent);
        for written in
            element.attribute("cdata-section-elements").iter().flat_map(|list| list.value.split_ascii_whitespace())
        {
            output
                .cdata_elements
                .push(element.inherited.namespaces.expand_element(written).map_err(|error| element.blame(error))?);
        }
        Ok(())
    }

    pub(super) fn space_rule(&mut self, element: &Element<'_>, precedence: u32, strips: bool) -> Result<()> {
        let namespaces = &element.inherited.namespaces;
        for written in element.required("elements")?.value.split_ascii_whitespace() {
            let test = match written.strip_suffix(":*") {
                _ if written == "*" => Ok(NodeTest::of_kind(NodeKind::Element)),
                Some(prefix) => namespaces.bound_uri(prefix).map(|uri| NodeTest::in_namespace(NodeKind::Element, uri)),
                None => namespaces
                    .expand(written)
                    .map(|name| NodeTest::named(NodeKind::Element, name.namespace().clone(), name.local().clone())),
            };
            self.program.space.add(test.map_err(|error| element.blame(error))?, precedence, strips);
        }
        Ok(())
    }

    pub(super) fn namespace_alias(&mut self, element: &Element<'_>) -> Result<()> {
        let uri_in = |local| -> Result<Symbol> {
            match element.required(local)?.value.trim() {
                "#default" => Ok(element.inherited.namespaces.uri("").unwrap_or_default()),
                prefix => element.inherited.namespaces.bound_uri(prefix).map_err(|error| element.blame(error)),
            }
        };
        self.aliases.insert(uri_in("stylesheet-prefix")?, uri_in("result-prefix")?);
        Ok(())
    }

    /// A later declaration of the same name replaces an earlier one.
    pub(super) fn decimal_format(&mut self, element: &Element<'_>) -> Result<()> {
        let mut format = DecimalFormat::default();
        for (local, symbol) in [
            ("decimal-separator", &mut format.decimal_separator),
            ("grouping-separator", &mut format.grouping_separator),
            ("minus-sign", &mut format.minus_sign),
            ("percent", &mut format.percent),
            ("per-mille", &mut format.per_mille),
            ("zero-digit", &mut format.zero_digit),
            ("digit", &mut format.digit),
            ("pattern-separator", &mut format.pattern_separator),
        ] {
            if let Some(attribute) = element.attribute(local) {
                *symbol =
                    attribute.value.parse().map_err(|_| element.invalid(format!("`{local}` must be one character")))?;
            }
        }
        for (local, text) in [("infinity", &mut format.infinity), ("NaN", &mut format.not_a_number)] {
            if let Some(attribute) = element.attribute(local) {
                *text = attribute.value.to_owned();
            }
        }
        let name = element.attribute("name").map_or(Ok(Name::default()), |name| element.name_in(name))?;
        self.program.decimal_formats.insert(name, format);
        Ok(())
    }
}
