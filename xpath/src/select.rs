//! Paths, unions and filters. Steps run depth first and hand each node to a visitor, which may stop them.

use rustc_hash::FxHashSet;

use crate::ast::{Axis, Expr, Kind, Order, Path, Predicate, Step, Type};
use crate::datum::Nodes;
use crate::error::Error;
use crate::evaluator::{Evaluator, Focus, Host, with_room_for};
use crate::memo::Question;
use crate::navigator::{Navigator, NodeKind};

/// Why a walk ends early.
pub enum Halt {
    Enough,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Failed(error)
    }
}

pub type Flow = Result<(), Halt>;
pub type Visit<'v, Node> = &'v mut dyn FnMut(Node) -> Flow;
type Walk<'w, Node> = &'w mut dyn FnMut(Visit<'_, Node>) -> Flow;

/// Whether the visitor stopped the walk.
#[inline]
pub fn halted(flow: Flow) -> Result<bool, Error> {
    match flow {
        Ok(()) => Ok(false),
        Err(Halt::Enough) => Ok(true),
        Err(Halt::Failed(error)) => Err(error),
    }
}

/// The first node that `walk` yields.
#[inline]
pub(crate) fn first_of<Node>(walk: impl FnOnce(Visit<'_, Node>) -> Flow) -> Result<Option<Node>, Error> {
    let mut first = None;
    halted(walk(&mut |node| {
        first = Some(node);
        Err(Halt::Enough)
    }))?;
    Ok(first)
}

/// Gathers what `walk` yields, without allocating for a single node.
pub(crate) fn gather<N: Navigator>(
    navigator: &N,
    order: Order,
    walk: impl FnOnce(Visit<'_, N::Node>) -> Flow,
) -> Result<Nodes<N::Node>, Error> {
    let (mut first, mut all) = (None, Vec::new());
    let mut tidy_at = 1 << 16;
    halted(walk(&mut |node| {
        match first {
            None => first = Some(node),
            Some(first) if all.is_empty() => all.extend([first, node]),
            Some(_) => all.push(node),
        }
        // Repeats can outnumber the document's nodes many times over.
        if all.len() == tidy_at && order == Order::MayRepeat {
            all = Nodes::unsorted(std::mem::take(&mut all), navigator).into_vec();
            tidy_at = tidy_at.max(2 * all.len());
        }
        Ok(())
    }))?;
    Ok(if all.is_empty() {
        first.into()
    } else if order <= Order::Sorted {
        Nodes::sorted(all)
    } else {
        Nodes::unsorted(all, navigator)
    })
}

impl Expr {
    /// The order in which [`Evaluator::each`] yields this expression's nodes.
    pub(crate) fn order(&self) -> Order {
        match &self.kind {
            Kind::Path(path) => path.order,
            Kind::Union(_) => Order::MayRepeat,
            Kind::Tall(inner) | Kind::Invariant(inner) => inner.order(),
            _ => Order::Sorted,
        }
    }
}

impl<'a, H: Host<'a>> Evaluator<'_, H> {
    /// Visits the nodes of `expr` in any order, and perhaps more than once.
    pub(crate) fn each(self, expr: &'a Expr, focus: &Focus<H::Node>, visit: Visit<'_, H::Node>) -> Flow {
        match &expr.kind {
            Kind::Context => visit(focus.node),
            Kind::Path(Path { start: None, streams_from: 0, converges: false, steps, .. }) => {
                self.steps(steps, focus.node, visit)
            }
            Kind::Path(path) => self.path(path, focus, visit),
            Kind::Union(operands) => operands.iter().try_for_each(|operand| self.each(operand, focus, visit)),
            Kind::Filter(primary, predicates) => self.filter(primary, predicates, focus, visit),
            Kind::Tall(inner) => with_room_for(inner, || self.each(inner, focus, visit)),
            Kind::Invariant(inner) if expr.returns == Type::Nodes => self.each_remembered(inner, focus, visit),
            _ => self.nodes(expr, focus)?.iter().try_for_each(|&node| visit(node)),
        }
    }

    /// Visits each node of `expr` once, in document order.
    pub fn each_in_order(self, expr: &'a Expr, focus: &Focus<H::Node>, visit: Visit<'_, H::Node>) -> Flow {
        if expr.order() <= Order::Sorted {
            self.each(expr, focus, visit)
        } else {
            self.nodes(expr, focus)?.iter().try_for_each(|&node| visit(node))
        }
    }

    pub(crate) fn exists(self, expr: &'a Expr, focus: &Focus<H::Node>) -> Result<bool, Error> {
        match &expr.kind {
            Kind::Invariant(inner) => Ok(self.remembered(inner, Question::Exists, focus)?.to_boolean()),
            _ => halted(self.each(expr, focus, &mut |_| Err(Halt::Enough))),
        }
    }

    pub(crate) fn count(self, expr: &'a Expr, focus: &Focus<H::Node>) -> Result<usize, Error> {
        // Where the set is invariant, it is the count that is remembered.
        let expr = match &expr.kind {
            Kind::Invariant(inner) if expr.returns == Type::Nodes => inner,
            _ => expr,
        };
        if let Kind::Path(Path { start: None, steps, .. }) = &expr.kind
            && let [step] = &steps[..]
            && step.sifts_siblings()
        {
            return self.count_siblings(step, focus.node);
        }
        if !matches!(&expr.kind, Kind::Path(path) if path.order <= Order::Distinct) {
            return Ok(self.nodes(expr, focus)?.len());
        }
        let mut count = 0;
        halted(self.each(expr, focus, &mut |_| {
            count += 1;
            Ok(())
        }))?;
        Ok(count)
    }

    /// The first node of `expr` in document order.
    pub fn first(self, expr: &'a Expr, focus: &Focus<H::Node>) -> Result<Option<H::Node>, Error> {
        let mut best = None;
        match &expr.kind {
            Kind::Context => return Ok(Some(focus.node)),
            Kind::Invariant(inner) => {
                return Ok(self.remembered(inner, Question::First, focus)?.into_nodes()?.first().copied());
            }
            _ if expr.order() <= Order::Sorted => return first_of(|visit| self.each(expr, focus, visit)),
            Kind::Path(path) if path.goes_forward => {
                let streamed = &path.steps[path.streams_from..];
                halted(self.origins(path, focus, &mut |origin| self.improve(streamed, origin, &mut best)))?;
            }
            Kind::Union(operands) => {
                for operand in operands {
                    if let Some(node) = self.first(operand, focus)? {
                        halted(self.improve(&[], node, &mut best))?;
                    }
                }
            }
            Kind::Tall(inner) => return with_room_for(inner, || self.first(inner, focus)),
            _ => return Ok(self.nodes(expr, focus)?.first().copied()),
        }
        Ok(best)
    }

    /// Looks along forward `steps` from `node` for a node before `best`. Halts if `node` itself is too
    /// late, for then so is every node after it.
    fn improve(self, steps: &'a [Step], node: H::Node, best: &mut Option<H::Node>) -> Flow {
        if best.is_some_and(|best| self.host.navigator().document_order(node, best).is_ge()) {
            return Err(Halt::Enough);
        }
        let Some((step, rest)) = steps.split_first() else {
            *best = Some(node);
            return Err(Halt::Enough);
        };
        halted(self.step(step, node, &mut |next| self.improve(rest, next, best)))?;
        Ok(())
    }

    pub(crate) fn path_nodes(self, path: &'a Path, focus: &Focus<H::Node>) -> Result<Nodes<H::Node>, Error> {
        gather(self.host.navigator(), path.order, |visit| self.path(path, focus, visit))
    }

    fn path(self, path: &'a Path, focus: &Focus<H::Node>, visit: Visit<'_, H::Node>) -> Flow {
        let streamed = &path.steps[path.streams_from..];
        match streamed.split_last().filter(|_| path.converges) {
            None => self.origins(path, focus, &mut |origin| self.steps(streamed, origin, visit)),
            Some((last, earlier)) => self.converging_step(last, visit, &mut |start| {
                self.origins(path, focus, &mut |origin| self.steps(earlier, origin, start))
            }),
        }
    }

    /// Takes a step that [converges](Step::converges) from each of `starts`, as far as a node already met. The
    /// first walk is often the only one, so its nodes are not noted.
    fn converging_step(self, step: &'a Step, visit: Visit<'_, H::Node>, starts: Walk<'_, H::Node>) -> Flow {
        if step.axis == Axis::Preceding {
            return self.preceding_step(step, visit, starts);
        }
        let mut met = None;
        starts(&mut |node| {
            let Some(met) = &mut met else {
                met = Some(FxHashSet::default());
                return self.step(step, node, visit);
            };
            let mut is_new = true;
            let flow = self.step(step, node, &mut |found| {
                is_new = met.insert(found);
                if is_new { visit(found) } else { Err(Halt::Enough) }
            });
            if is_new { flow } else { Ok(()) }
        })
    }

    /// What precedes a node precedes every later node of its tree too, unless it lies below an attribute. The
    /// first walk is made at once, since the visitor may want no more than one node.
    fn preceding_step(self, step: &'a Step, visit: Visit<'_, H::Node>, starts: Walk<'_, H::Node>) -> Flow {
        let navigator = self.host.navigator();
        let (mut is_first, mut latest) = (true, None);
        starts(&mut |node| {
            let mut ancestors = std::iter::successors(navigator.parent(node), |&inner| navigator.parent(inner));
            if std::mem::take(&mut is_first) || ancestors.any(|outer| navigator.kind(outer) == NodeKind::Attribute) {
                return self.step(step, node, visit);
            }
            match latest.replace(node) {
                Some(other) if navigator.root_of(other) != navigator.root_of(node) => self.step(step, other, visit)?,
                Some(other) if navigator.document_order(other, node).is_gt() => latest = Some(other),
                _ => {}
            }
            Ok(())
        })?;
        latest.map_or(Ok(()), |node| self.step(step, node, visit))
    }

    /// Visits, in document order, the nodes that the streamed steps of `path` start from.
    fn origins(self, path: &'a Path, focus: &Focus<H::Node>, visit: Visit<'_, H::Node>) -> Flow {
        let mut nodes = match (&path.start, path.streams_from) {
            (None, 0) => return visit(focus.node),
            (Some(start), 0) => return self.each_in_order(start, focus, visit),
            (None, _) => Nodes::One(focus.node),
            (Some(start), _) => self.nodes(start, focus)?,
        };
        for step in &path.steps[..path.streams_from] {
            let from = if nodes.len() == 1 { Order::Single } else { Order::Sorted };
            nodes = gather(self.host.navigator(), from.after(step), |visit| {
                if step.converges(from) {
                    self.converging_step(step, visit, &mut |start| nodes.iter().try_for_each(|&node| start(node)))
                } else {
                    nodes.iter().try_for_each(|&node| self.step(step, node, visit))
                }
            })?;
        }
        nodes.iter().try_for_each(|&node| visit(node))
    }

    #[inline]
    fn steps(self, steps: &'a [Step], node: H::Node, visit: Visit<'_, H::Node>) -> Flow {
        match steps {
            [] => visit(node),
            [step] => self.step(step, node, visit),
            [step, rest @ ..] => self.step(step, node, &mut |next| self.steps(rest, next, visit)),
        }
    }

    pub(crate) fn union_nodes(self, operands: &'a [Expr], focus: &Focus<H::Node>) -> Result<Nodes<H::Node>, Error> {
        gather(self.host.navigator(), Order::MayRepeat, |visit| {
            operands.iter().try_for_each(|operand| self.each(operand, focus, visit))
        })
    }

    pub(crate) fn filter_nodes(
        self,
        primary: &'a Expr,
        predicates: &'a [Predicate],
        focus: &Focus<H::Node>,
    ) -> Result<Nodes<H::Node>, Error> {
        match (&primary.kind, predicates) {
            (Kind::Variable(_) | Kind::Hosted(..), [predicate]) => self.narrow(self.nodes(primary, focus)?, predicate),
            _ => gather(self.host.navigator(), Order::Sorted, |visit| self.filter(primary, predicates, focus, visit)),
        }
    }
}
