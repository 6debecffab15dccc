//! Compiled expressions, with what is known about them before they run.

use std::ops::{BitOr, Range};

use crate::functions::Function;
use crate::navigator::NodeTest;

/// The type of an expression's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Boolean,
    Number,
    String,
    Nodes,
    Unknown,
}

/// What the value of an expression depends on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Uses(u8);

impl Uses {
    pub const NOTHING: Uses = Uses(0);
    pub const NODE: Uses = Uses(1);
    pub const POSITION: Uses = Uses(2);
    pub const SIZE: Uses = Uses(4);
    /// A local variable or `current()`: the value differs between evaluations at the same node.
    pub const LOCALS: Uses = Uses(8);
    /// A function of the program's, which may have effects.
    pub const EFFECTS: Uses = Uses(16);
    /// Of the context node, only which tree it is in.
    pub const ROOT: Uses = Uses(32);
    /// Of the context node, only its parent, among whose children or descendants it looks.
    pub const PARENT: Uses = Uses(64);
    const FOCUS: Uses = Uses(1 | 2 | 4 | 32 | 64);

    pub fn any_of(self, other: Uses) -> bool {
        self.0 & other.0 != 0
    }

    /// What is left for the enclosing expression when a predicate supplies the focus.
    fn beyond_focus(self) -> Uses {
        Uses(self.0 & !Uses::FOCUS.0)
    }
}

impl BitOr for Uses {
    type Output = Uses;
    fn bitor(self, other: Uses) -> Uses {
        Uses(self.0 | other.0)
    }
}

/// Where the host keeps a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    Local(usize),
    Global(usize),
}

/// A function that the host evaluates.
#[derive(Clone, Copy, Debug)]
pub struct Callee {
    pub id: usize,
    pub returns: Type,
    pub uses: Uses,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

#[derive(Debug)]
pub enum Kind {
    Literal(Box<str>),
    Number(f64),
    Variable(Variable),
    /// `.`
    Context,
    /// `/`
    Root,
    Or(Box<[Expr]>),
    And(Box<[Expr]>),
    Compare(Comparison, Box<[Expr; 2]>),
    Arithmetic(Arithmetic, Box<[Expr; 2]>),
    Negate(Box<Expr>),
    Union(Box<[Expr]>),
    Filter(Box<Expr>, Box<[Predicate]>),
    Path(Path),
    Core(Function, Box<[Expr]>),
    Hosted(Callee, Box<[Expr]>),
    /// An expression tall enough that stack must be set aside for it.
    Tall(Box<Expr>),
    /// An expression that is the same at every node of a tree, or of one parent, and worth remembering.
    Invariant(Box<Expr>),
}

#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    pub returns: Type,
    pub uses: Uses,
    /// How deeply its evaluation nests.
    pub(crate) height: u32,
    span: Range<u32>,
}

impl Expr {
    pub fn new(kind: Kind, span: Range<usize>) -> Expr {
        let (returns, mut uses) = match &kind {
            Kind::Literal(_) => (Type::String, Uses::NOTHING),
            Kind::Number(_) | Kind::Arithmetic(..) | Kind::Negate(_) => (Type::Number, Uses::NOTHING),
            Kind::Variable(Variable::Local(_)) => (Type::Unknown, Uses::LOCALS),
            Kind::Variable(Variable::Global(_)) => (Type::Unknown, Uses::NOTHING),
            Kind::Root => (Type::Nodes, Uses::ROOT),
            Kind::Path(path) if path.scans_parent() => (Type::Nodes, Uses::PARENT),
            Kind::Context | Kind::Path(Path { start: None, .. }) => (Type::Nodes, Uses::NODE),
            Kind::Or(_) | Kind::And(_) | Kind::Compare(..) => (Type::Boolean, Uses::NOTHING),
            Kind::Union(_) | Kind::Filter(..) | Kind::Path(_) => (Type::Nodes, Uses::NOTHING),
            Kind::Core(function, _) => (function.returns(), function.uses()),
            Kind::Hosted(callee, _) => (callee.returns, callee.uses),
            Kind::Tall(inner) | Kind::Invariant(inner) => (inner.returns, Uses::NOTHING),
        };
        let mut tallest = 0;
        // A predicate or a step runs inside the one before it, so each adds to the height.
        let mut chain = kind.steps().len() as u32;
        for operand in kind.operands() {
            uses = uses | operand.uses;
            tallest = tallest.max(operand.height);
        }
        for predicate in kind.predicates() {
            uses = uses | predicate.expr.uses.beyond_focus();
            chain += 1 + predicate.expr.height;
        }
        Expr { kind, returns, uses, height: 1 + tallest + chain, span: span.start as u32..span.end as u32 }
    }

    /// Marks this expression as invariant if it is, and walks the tree.
    pub(crate) fn remembered_if_invariant(self) -> Expr {
        let walks =
            matches!(self.kind, Kind::Path(_) | Kind::Filter(..) | Kind::Core(Function::Count | Function::Sum, _));
        if !walks || !matches!(self.uses, Uses::NOTHING | Uses::ROOT | Uses::PARENT) {
            return self;
        }
        let span = self.span();
        Expr::new(Kind::Invariant(Box::new(self)), span)
    }

    pub fn span(&self) -> Range<usize> {
        self.span.start as usize..self.span.end as usize
    }

    /// Visits this expression and all those inside it.
    pub fn walk<'e>(&'e self, mut visit: impl FnMut(&'e Expr)) {
        let mut pending = vec![self];
        while let Some(expr) = pending.pop() {
            visit(expr);
            pending.extend(expr.kind.operands());
            pending.extend(expr.kind.predicates().map(|predicate| &predicate.expr));
        }
    }

    fn is_call_of(&self, wanted: Function) -> bool {
        matches!(self.kind, Kind::Core(function, _) if function == wanted)
    }
}

impl Kind {
    /// The operands that share this expression's focus.
    fn operands(&self) -> &[Expr] {
        match self {
            Kind::Or(all) | Kind::And(all) | Kind::Union(all) | Kind::Core(_, all) | Kind::Hosted(_, all) => all,
            Kind::Compare(_, pair) | Kind::Arithmetic(_, pair) => &pair[..],
            Kind::Negate(one)
            | Kind::Tall(one)
            | Kind::Invariant(one)
            | Kind::Filter(one, _)
            | Kind::Path(Path { start: Some(one), .. }) => std::slice::from_ref(one),
            _ => &[],
        }
    }

    fn predicates(&self) -> impl Iterator<Item = &Predicate> {
        let own: &[Predicate] = if let Kind::Filter(_, predicates) = self { predicates } else { &[] };
        own.iter().chain(self.steps().iter().flat_map(|step| &step.predicates))
    }

    pub fn steps(&self) -> &[Step] {
        if let Kind::Path(path) = self { &path.steps } else { &[] }
    }
}

/// How a predicate chooses among its candidates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// By each node alone.
    ByNode,
    /// The one at a position written as a number.
    At(usize),
    Last,
    /// By one value for all of them: a position if it is a number, else all or none.
    Constant,
    /// By comparing the position with the right operand, which is the same for all of them.
    Bounded(Comparison),
    /// By node and position.
    ByPosition,
    /// By node, position and their number, so all must be found first.
    BySize,
}

#[derive(Debug)]
pub struct Predicate {
    pub choice: Choice,
    pub expr: Expr,
}

impl Predicate {
    pub(crate) fn new(expr: Expr) -> Predicate {
        let is_constant = |expr: &Expr| !expr.uses.any_of(Uses::FOCUS | Uses::EFFECTS);
        let may_be_number = matches!(expr.returns, Type::Number | Type::Unknown);
        let choice = match &expr.kind {
            Kind::Number(number) if number.fract() == 0.0 && *number >= 1.0 => Choice::At(*number as usize),
            Kind::Core(Function::Last, _) => Choice::Last,
            Kind::Compare(Comparison::Equal, pair)
                if pair[0].is_call_of(Function::Position) && pair[1].is_call_of(Function::Last) =>
            {
                Choice::Last
            }
            Kind::Compare(comparison, pair) if pair[0].is_call_of(Function::Position) && is_constant(&pair[1]) => {
                Choice::Bounded(*comparison)
            }
            _ if may_be_number && is_constant(&expr) => Choice::Constant,
            _ if expr.uses.any_of(Uses::SIZE) => Choice::BySize,
            _ if may_be_number || expr.uses.any_of(Uses::POSITION) => Choice::ByPosition,
            _ => Choice::ByNode,
        };
        Predicate { choice, expr }
    }

    pub fn is_positional(&self) -> bool {
        self.choice != Choice::ByNode
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Ancestor,
    AncestorOrSelf,
    Attribute,
    Child,
    Descendant,
    DescendantOrSelf,
    Following,
    FollowingSibling,
    Namespace,
    Parent,
    Preceding,
    PrecedingSibling,
    Itself,
}

impl Axis {
    /// Whether no node on this axis comes before the node it starts from.
    pub(crate) fn goes_forward(self) -> bool {
        !matches!(self, Axis::Ancestor | Axis::AncestorOrSelf | Axis::Parent | Axis::Preceding | Axis::PrecedingSibling)
    }
}

#[derive(Debug)]
pub struct Step {
    pub axis: Axis,
    /// A child or attribute step that follows `//`. The two run as one search, so that a lazy tree is
    /// never asked for all its nodes.
    pub deep: bool,
    pub test: NodeTest,
    pub predicates: Box<[Predicate]>,
}

impl Step {
    /// Whether its walks from nodes in this order overlap, such that one that meets a node of an earlier walk
    /// has nothing new to find; or, on the `preceding` axis, that the last walk finds what the others would.
    pub(crate) fn converges(&self, from: Order) -> bool {
        let shares_tails = match if self.deep { Axis::Descendant } else { self.axis } {
            Axis::Ancestor
            | Axis::AncestorOrSelf
            | Axis::Following
            | Axis::FollowingSibling
            | Axis::Preceding
            | Axis::PrecedingSibling => true,
            Axis::Descendant | Axis::DescendantOrSelf => from <= Order::Sorted,
            _ => false,
        };
        shares_tails && from.after(self) == Order::MayRepeat && !self.predicates.iter().any(Predicate::is_positional)
    }
}

/// What is known of the nodes that steps yield when run depth first, strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Order {
    Single,
    /// In document order, and none inside another.
    Flat,
    Sorted,
    Distinct,
    MayRepeat,
}

impl Order {
    pub(crate) fn after(self, step: &Step) -> Order {
        let picks_one = step.predicates.iter().any(|each| matches!(each.choice, Choice::At(_) | Choice::Last));
        let axis = if step.deep { Axis::Descendant } else { step.axis };
        match (self, axis) {
            (_, Axis::Itself) | (Order::MayRepeat, _) => self,
            (Order::Single, Axis::Parent) => self,
            (Order::Single, _) if picks_one && !step.deep => self,
            (Order::Single, Axis::Attribute) if step.test.local().is_some() => self,
            (Order::Single, Axis::FollowingSibling) => Order::Flat,
            (Order::Single, Axis::Following) => Order::Sorted,
            (Order::Single | Order::Flat, Axis::Child | Axis::Attribute | Axis::Namespace) => Order::Flat,
            (Order::Single | Order::Flat, Axis::Descendant | Axis::DescendantOrSelf) => Order::Sorted,
            (Order::Single, _) | (_, Axis::Child | Axis::Attribute | Axis::Namespace) => Order::Distinct,
            _ => Order::MayRepeat,
        }
    }
}

#[derive(Debug)]
pub struct Path {
    /// Where the steps start, if not at the context node.
    pub start: Option<Box<Expr>>,
    pub steps: Box<[Step]>,
    /// The steps before this one may yield a node twice. They are run to a set, stage by stage, so that
    /// repeats do not multiply; the rest are streamed.
    pub(crate) streams_from: usize,
    pub(crate) order: Order,
    /// No streamed step goes backwards.
    pub(crate) goes_forward: bool,
    /// The walks of the last step [converge](Step::converges).
    pub(crate) converges: bool,
}

impl Path {
    pub(crate) fn new(start: Option<Expr>, steps: Vec<Step>) -> Path {
        let mut order = match &start {
            None | Some(Expr { kind: Kind::Root, .. }) => Order::Single,
            Some(_) => Order::Sorted,
        };
        let (mut streams_from, mut converges) = (0, false);
        for (index, step) in steps.iter().enumerate() {
            if order == Order::MayRepeat {
                (order, streams_from) = (Order::Sorted, index);
            }
            converges = step.converges(order);
            order = order.after(step);
        }
        let goes_forward = steps[streams_from..].iter().all(|step| step.axis.goes_forward());
        Path { start: start.map(Box::new), steps: steps.into(), streams_from, order, goes_forward, converges }
    }

    /// Whether it is like `../x` or `../../x`, which every sibling would otherwise work out anew.
    fn scans_parent(&self) -> bool {
        let is_up = |step: &Step| step.axis == Axis::Parent && !step.deep;
        self.start.is_none()
            && self.steps.first().is_some_and(is_up)
            && self
                .steps
                .iter()
                .any(|step| step.deep || !matches!(step.axis, Axis::Parent | Axis::Attribute | Axis::Itself))
    }
}
