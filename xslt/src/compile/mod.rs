//! Compiles a stylesheet in two passes: the first numbers what is declared, so that the second can resolve
//! every reference.

mod element;
mod expressions;
mod instructions;
mod modules;
mod settings;

use std::sync::Arc;

use elsa::FrozenVec;
use rustc_hash::{FxHashMap, FxHashSet};
use sixml_xml::{Document, Name, Policy, Symbol};
use sixml_xpath::NodeTest;
use sixml_xpath::internal::parse_number;

use self::element::{Child, Element};
use self::instructions::{leading, reject_later_attributes};
use self::modules::{Declaration, Modules};
use crate::error::{Error, Result};
use crate::exslt;
use crate::library::is_later_element;
use crate::pattern::Pattern;
use crate::program::{AttributeSet, Global, Instruction, Key, ParameterId, Program, Template};
use crate::rules::{Mode, Rule};

#[derive(Default)]
struct Compiler {
    program: Program,
    /// For each name, the template and the precedence of the definition that counts.
    template_ids: FxHashMap<Name, (usize, u32)>,
    global_ids: FxHashMap<Name, usize>,
    attribute_set_ids: FxHashMap<Name, usize>,
    parameter_ids: FxHashMap<Name, ParameterId>,
    mode_ids: FxHashMap<Name, usize>,
    aliases: FxHashMap<Symbol, Symbol>,
    rules: Vec<Vec<Rule>>,
    node_tests: FxHashSet<NodeTest>,
    /// The local variables in scope, with their slots.
    locals: Vec<(Name, usize)>,
    /// The slots that the declaration being compiled has used.
    slots: usize,
    /// How many constructs that may have effects, and how many messages, have been compiled.
    effects: usize,
    messages: usize,
}

pub(crate) fn compile(main: Document, policy: &Policy) -> Result<Program> {
    let documents = FrozenVec::new();
    let declarations = Modules::read(main, &documents, policy)?.declarations;
    let mut compiler = Compiler { rules: vec![Vec::new()], ..Compiler::default() };
    let globals = compiler.declare(&declarations)?;
    for element in globals {
        compiler.global(element)?;
    }
    for declaration in &declarations {
        compiler.define(declaration)?;
    }
    compiler.reject_circular_sets(&declarations)?;
    let mut program = compiler.program;
    program.modes = compiler.rules.into_iter().map(Mode::new).collect();
    program.decimal_formats.entry(Name::default()).or_default();
    program.later_version =
        declarations.iter().rfind(|each| each.element.inherited.is_later_version).map(|each| each.element.site);
    drop(declarations);
    Ok(Program { modules: documents.into_vec(), ..program })
}

fn id_in(ids: &mut FxHashMap<Name, usize>, name: Name) -> usize {
    let next = ids.len();
    *ids.entry(name).or_insert(next)
}

fn is_function(element: &Element<'_>) -> bool {
    element.name().is(exslt::FUNCTIONS, "function")
}

impl Compiler {
    /// The first pass. Gives the definition that counts of each global variable.
    fn declare<'e, 'd>(&mut self, declarations: &'e [Declaration<'d>]) -> Result<Vec<&'e Element<'d>>> {
        let mut globals: Vec<&Declaration<'d>> = Vec::new();
        let mut templates = 0;
        for declaration in declarations {
            let Declaration { element, precedence, .. } = declaration;
            let name = || element.name_in(element.required("name")?);
            let twice = || {
                element.invalid(format!("<{}> declares `{}` a second time", element.name(), name().unwrap_or_default()))
            };
            match element.xslt_name() {
                Some("template") => {
                    if element.attribute("name").is_some() {
                        let replaced = self.template_ids.insert(name()?, (templates, *precedence));
                        if replaced.is_some_and(|(_, other)| other == *precedence) {
                            return Err(twice());
                        }
                    }
                    templates += 1;
                }
                Some("variable" | "param") => match globals.get_mut(id_in(&mut self.global_ids, name()?)) {
                    Some(other) if other.precedence == *precedence => return Err(twice()),
                    Some(other) => *other = declaration,
                    None => globals.push(declaration),
                },
                Some("key") => drop(id_in(&mut self.program.key_ids, name()?)),
                Some("attribute-set") => drop(id_in(&mut self.attribute_set_ids, name()?)),
                Some("namespace-alias") => self.namespace_alias(element)?,
                None if declaration.is_simplified => templates += 1,
                None if is_function(element) => {
                    self.program.function_ids.insert(name()?, templates);
                    templates += 1;
                }
                _ => {}
            }
        }
        self.program.keys.resize_with(self.program.key_ids.len(), Vec::new);
        self.program.attribute_sets.resize_with(self.attribute_set_ids.len(), Vec::new);
        Ok(globals.into_iter().map(|declaration| &declaration.element).collect())
    }

    /// The second pass.
    fn define(&mut self, declaration: &Declaration<'_>) -> Result<()> {
        let Declaration { element, precedence, .. } = declaration;
        let name = || element.name_in(element.required("name")?);
        if element.xslt_name().is_some() {
            reject_later_attributes(element)?;
        }
        match element.xslt_name() {
            Some("template") => self.template(declaration)?,
            Some("key") => {
                let key = Key {
                    pattern: self.pattern(element, element.required("match")?)?,
                    value: self.required_select(element, "use")?,
                };
                self.program.keys[self.program.key_ids[&name()?]].push(key);
            }
            Some("attribute-set") => {
                let attributes: Vec<_> = element.only(&["attribute"])?.into_iter().map(Child::Element).collect();
                let (uses, body) = (self.attribute_sets(element)?, self.sequence(element, &attributes)?);
                let set = AttributeSet { uses, body, slots: self.end_frame(), site: element.site };
                self.program.attribute_sets[self.attribute_set_ids[&name()?]].push(set);
            }
            Some("output") => self.output(element)?,
            Some("strip-space") => self.space_rule(element, *precedence, true)?,
            Some("preserve-space") => self.space_rule(element, *precedence, false)?,
            Some("decimal-format") => self.decimal_format(element)?,
            Some("variable" | "param" | "namespace-alias") => {}
            // Leaving this one out would silently change what the built-in templates do.
            Some("mode") if element.inherited.is_later_version => {
                return Err(element.blame(Error::later_version("<xsl:mode>")));
            }
            Some(_) if element.inherited.is_forwards_compatible => {}
            Some(local) if is_later_element(local) => {
                return Err(element.blame(Error::later_version(&format!("<{}>", element.name()))));
            }
            Some(_) => {
                return Err(
                    element.invalid(format!("<{}> cannot stand at the top level of a stylesheet", element.name()))
                );
            }
            None if declaration.is_simplified || is_function(element) => self.template(declaration)?,
            None if element.name().namespace().is_empty() && !element.inherited.is_forwards_compatible => {
                return Err(
                    element.invalid(format!("<{}> is at the top level, so it needs a namespace", element.name()))
                );
            }
            None => {}
        }
        Ok(())
    }

    /// Ends the scope of all local variables, and gives the number of slots they need.
    fn end_frame(&mut self) -> usize {
        self.locals.clear();
        std::mem::take(&mut self.slots)
    }

    fn global(&mut self, element: &Element<'_>) -> Result<()> {
        let messages = self.messages;
        let global = Global {
            name: element.name_in(element.required("name")?)?,
            is_parameter: element.xslt_name() == Some("param"),
            definition: self.definition(element)?,
            slots: self.end_frame(),
            site: element.site,
            has_message: self.messages > messages,
        };
        self.program.globals.push(global);
        Ok(())
    }

    fn mode(&mut self, element: &Element<'_>) -> Result<usize> {
        let Some(mode) = element.attribute("mode") else { return Ok(0) };
        if mode.value.starts_with('#') {
            return Err(element.blame_at(mode.site, Error::later_version(&format!("mode=\"{}\"", mode.value))));
        }
        let id = 1 + id_in(&mut self.mode_ids, element.name_in(mode)?);
        self.rules.resize_with(1 + self.mode_ids.len(), Vec::new);
        Ok(id)
    }

    fn template(&mut self, declaration: &Declaration<'_>) -> Result<()> {
        let element = &declaration.element;
        let (mut mode, mut parameters) = (0, Vec::new());
        let body = if declaration.is_simplified {
            let root = self.expression(element, "/", element.site)?;
            self.add_rules(Pattern::new(root, &[])?, None, mode, declaration.precedence);
            Box::from([Instruction { action: self.foreign(element)?, site: element.site }])
        } else {
            if let Some(pattern) = element.attribute("match") {
                let priority =
                    element.attribute("priority").map(|priority| parse_number(priority.value.trim_start_matches('+')));
                if priority.is_some_and(f64::is_nan) {
                    return Err(element.invalid("`priority` must be a number"));
                }
                mode = self.mode(element)?;
                let pattern = self.pattern(element, pattern)?;
                self.add_rules(pattern, priority, mode, declaration.precedence);
            } else if element.attribute("name").is_none() {
                return Err(element.invalid(format!("<{}> needs the attribute `match` or `name`", element.name())));
            }
            let children = element.children()?;
            let (declared, rest) = leading(&children, "param");
            for parameter in declared {
                parameters.push((self.parameter_id(parameter)?, self.local(parameter)?));
            }
            self.sequence(element, rest)?
        };
        let (slots, imports) = (self.end_frame(), declaration.imports.clone());
        self.program.templates.push(Template {
            parameters: parameters.into(),
            body,
            slots,
            imports,
            mode,
            site: element.site,
        });
        Ok(())
    }

    /// Adds the rules of the template that is compiled next.
    fn add_rules(&mut self, pattern: Pattern, priority: Option<f64>, mode: usize, precedence: u32) {
        let (pattern, template) = (Arc::new(pattern), self.program.templates.len());
        for (alternative, path) in pattern.alternatives.iter().enumerate() {
            // Adding zero turns -0 into 0, which must tie with it.
            let priority = priority.unwrap_or_else(|| path.default_priority()) + 0.0;
            self.rules[mode].push(Rule { pattern: Arc::clone(&pattern), alternative, template, precedence, priority });
        }
    }

    /// Sets that use only settled sets are settled; any that never are use themselves.
    fn reject_circular_sets(&self, declarations: &[Declaration<'_>]) -> Result<()> {
        let sets = &self.program.attribute_sets;
        let mut unsettled: FxHashSet<usize> = (0..sets.len()).collect();
        loop {
            let before = unsettled.clone();
            unsettled.retain(|&id| sets[id].iter().flat_map(|set| &set.uses).any(|used| before.contains(used)));
            if unsettled.len() == before.len() {
                break;
            }
        }
        let circular = unsettled.iter().min().map(|&id| sets[id][0].site);
        match declarations.iter().find(|declaration| Some(declaration.element.site) == circular) {
            Some(declaration) => Err(declaration.element.invalid("this attribute set uses itself, or one that does")),
            None => Ok(()),
        }
    }
}
