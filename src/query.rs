//! XPath queries and their answers.

use crate::navigator::{View, ViewNode, narrowest_scope};
use crate::xpath::{Bindings, Expression, Navigator, Value};
use crate::{Association, Error, Node, SIXML_NAMESPACE, Scope, dom, schema};

/// An XPath 1.0 expression with its settings.
///
/// The prefixes `sixml` and `xsi` are bound, and so are those of the document element.
#[derive(Clone, Debug)]
pub struct Query {
    text: String,
    namespaces: Vec<(String, String)>,
    variables: Vec<(String, String)>,
    scope: Option<Scope>,
}

impl From<&str> for Query {
    fn from(text: &str) -> Self {
        Query::new(text)
    }
}

impl From<&String> for Query {
    fn from(text: &String) -> Self {
        Query::new(text)
    }
}

impl Query {
    /// An expression, to be run at the narrowest scope that it needs.
    pub fn new(text: &str) -> Self {
        Query { text: text.into(), namespaces: Vec::new(), variables: Vec::new(), scope: None }
    }

    /// Binds a prefix.
    pub fn namespace(mut self, prefix: &str, namespace: &str) -> Self {
        self.namespaces.push((prefix.into(), namespace.into()));
        self
    }

    /// Binds a variable to a string. This is the way to put a user's text in a query.
    pub fn variable(mut self, name: &str, value: &str) -> Self {
        self.variables.push((name.into(), value.into()));
        self
    }

    /// Sets the scope. `None` takes the narrowest that the expression needs.
    pub fn scope(self, scope: impl Into<Option<Scope>>) -> Self {
        Query { scope: scope.into(), ..self }
    }

    pub(crate) fn answer(self, document: &dom::Document) -> Result<Answer<'_>, Error> {
        let tree = document.tree();
        let declared = tree
            .root_element()
            .into_iter()
            .flat_map(|top| tree.in_scope_namespaces(top))
            .filter(|(prefix, _)| !prefix.is_empty());
        let given = self.namespaces.iter().map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()));
        let prefixes =
            [("sixml", SIXML_NAMESPACE), ("xsi", schema::XSI_NAMESPACE)].into_iter().chain(declared).chain(given);
        let expression = Expression::with_prefixes(&self.text, prefixes)?;
        let view =
            View::new(document, self.scope.unwrap_or_else(|| narrowest_scope(document, expression.node_tests())));
        let bindings = self
            .variables
            .iter()
            .fold(Bindings::new(), |bindings, (name, value)| bindings.variable(name, value.as_str()));
        let value = expression.evaluate_with(&view, view.root(), &bindings)?;
        Ok(Answer { expression, view, value })
    }
}

/// What a query gave: nodes, a string, a number or a boolean.
#[derive(Debug)]
pub struct Answer<'d> {
    expression: Expression,
    view: View<&'d dom::Document>,
    value: Value<ViewNode>,
}

impl<'d> Answer<'d> {
    /// XPath's `string()` of it: for nodes, the value of the first.
    pub fn string(&self) -> Result<String, Error> {
        Ok(self.value.string(&self.view)?)
    }

    /// The value of each node, or else the one value.
    pub fn strings(&self) -> Result<Vec<String>, Error> {
        match &self.value {
            Value::Nodes(nodes) => nodes.iter().map(|&node| Ok(self.view.string_value(node)?.into_owned())).collect(),
            _ => Ok(vec![self.string()?]),
        }
    }

    /// XPath's `number()` of it.
    pub fn number(&self) -> Result<f64, Error> {
        Ok(self.value.number(&self.view)?)
    }

    /// XPath's `boolean()` of it: for nodes, whether there are any.
    pub fn boolean(&self) -> bool {
        self.value.boolean()
    }

    fn selected(&self) -> impl Iterator<Item = ViewNode> + '_ {
        let nodes: &[ViewNode] = if let Value::Nodes(nodes) = &self.value { nodes } else { &[] };
        nodes.iter().copied()
    }

    /// The selected nodes that are the DOM's, which descriptors, contexts and associations are not.
    pub fn nodes(&self) -> Vec<Node<'d>> {
        let document = *self.view.holder();
        self.selected().filter_map(|node| self.view.to_dom(node)).map(|node| document.node(node.id())).collect()
    }

    /// The selected associations.
    pub fn associations(&self) -> Vec<Association<'d>> {
        let document = *self.view.holder();
        self.selected()
            .filter_map(|node| self.view.to_association(node))
            .map(|found| document.association(found.id()))
            .collect()
    }

    /// The value as XPath has it. Its nodes are those of [`view`](Self::view).
    pub fn value(&self) -> &Value<ViewNode> {
        &self.value
    }

    /// The view that the query ran on, which also tells the scope.
    pub fn view(&self) -> &View<&'d dom::Document> {
        &self.view
    }

    /// The compiled expression.
    pub fn expression(&self) -> &Expression {
        &self.expression
    }
}
