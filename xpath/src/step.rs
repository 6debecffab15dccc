//! One step from one node: its axis, then its predicates.

use std::ops::ControlFlow;

use crate::ast::{Axis, Choice, Comparison, Expr, Kind, Order, Predicate, Step, Type};
use crate::datum::{Datum, Nodes};
use crate::error::Error;
use crate::evaluator::{Evaluator, Focus, Host};
use crate::navigator::{Navigator, NodeTest};
use crate::select::{Flow, Halt, Visit, first_of, gather, halted};

/// The nodes that predicates choose among, in the order that gives them their positions.
#[derive(Clone, Copy)]
enum Candidates<'a, 'n, Node> {
    Axis(Axis, &'n NodeTest, Node),
    /// What [`Navigator::search`] finds.
    Search(&'n NodeTest, Node),
    Expr(&'a Expr, &'n Focus<Node>),
    List(&'n [Node]),
}

/// The positions, both included, that a predicate keeps.
type Window = (usize, usize);
const ALL: Window = (1, usize::MAX);
const NONE: Window = (1, 0);

fn window(how: Comparison, bound: f64) -> Window {
    match how {
        _ if bound.is_nan() => NONE,
        Comparison::Less => (1, (bound.ceil() - 1.0) as usize),
        Comparison::LessOrEqual => (1, bound as usize),
        Comparison::Greater => (((bound.floor() + 1.0) as usize).max(1), usize::MAX),
        Comparison::GreaterOrEqual => ((bound.ceil() as usize).max(1), usize::MAX),
        _ if bound >= 1.0 && bound.fract() == 0.0 => (bound as usize, bound as usize),
        _ => NONE,
    }
}

#[inline]
fn control(flow: Flow) -> ControlFlow<Halt> {
    flow.map_or_else(ControlFlow::Break, ControlFlow::Continue)
}

#[inline]
fn searched<E: std::error::Error + Send + Sync + 'static>(outcome: Result<ControlFlow<Halt>, E>) -> Flow {
    outcome.map_err(Error::navigator)?.break_value().map_or(Ok(()), Err)
}

impl<'a, H: Host<'a>> Evaluator<'_, H> {
    #[inline]
    pub(crate) fn step(self, step: &'a Step, node: H::Node, visit: Visit<'_, H::Node>) -> Flow {
        if !step.deep {
            self.along(step.axis, &step.test, &step.predicates, node, visit)
        } else if step.predicates.iter().any(Predicate::is_positional) {
            self.deep_positional(step, node, visit)
        } else {
            self.choose(Candidates::Search(&step.test, node), &step.predicates, visit)
        }
    }

    /// Visits the nodes on `axis` that pass `test` and `predicates`, nearest first.
    #[inline]
    pub fn along(
        self,
        axis: Axis,
        test: &NodeTest,
        predicates: &'a [Predicate],
        node: H::Node,
        visit: Visit<'_, H::Node>,
    ) -> Flow {
        if predicates.is_empty() {
            self.axis(axis, test, node, visit)
        } else {
            self.choose(Candidates::Axis(axis, test, node), predicates, visit)
        }
    }

    /// `//x[2]` counts among the children of each parent. It searches for `x`, chooses among siblings on
    /// meeting the first of them, and yields the chosen as the search reaches them.
    fn deep_positional(self, step: &'a Step, node: H::Node, visit: Visit<'_, H::Node>) -> Flow {
        let navigator = self.host.navigator();
        let mut chosen = Vec::new();
        self.search(&step.test, node, &mut |found| {
            let Some(parent) = navigator.parent(found) else { return Ok(()) };
            let is_first = match step.axis {
                Axis::Attribute => navigator.first_attribute(parent, &step.test) == Some(found),
                _ => navigator.previous_sibling(found, &step.test).map_err(Error::navigator)?.is_none(),
            };
            if is_first {
                let outer = chosen.len();
                self.along(step.axis, &step.test, &step.predicates, parent, &mut |sibling| {
                    chosen.push(sibling);
                    Ok(())
                })?;
                chosen[outer..].reverse();
            }
            chosen.pop_if(|next| *next == found).map_or(Ok(()), &mut *visit)
        })
    }

    /// [`Navigator::search`] with a visitor.
    pub fn search(self, test: &NodeTest, node: H::Node, visit: Visit<'_, H::Node>) -> Flow {
        searched(self.host.navigator().search(node, test, &mut |found| control(visit(found))))
    }

    fn axis(self, axis: Axis, test: &NodeTest, node: H::Node, visit: Visit<'_, H::Node>) -> Flow {
        let navigator = self.host.navigator();
        match axis {
            Axis::Child | Axis::FollowingSibling => {
                let mut next = if axis == Axis::Child {
                    navigator.first_child(node, test)
                } else {
                    self.nearest_sibling(true, test, node)
                };
                while let Some(found) = next.map_err(Error::navigator)? {
                    visit(found)?;
                    next = navigator.next_sibling(found, test);
                }
            }
            Axis::Attribute => {
                let mut next = navigator.first_attribute(node, test);
                while let Some(found) = next {
                    visit(found)?;
                    next = if test.local().is_some() { None } else { navigator.next_attribute(found, test) };
                }
            }
            Axis::PrecedingSibling => {
                let mut next = self.nearest_sibling(false, test, node);
                while let Some(found) = next.map_err(Error::navigator)? {
                    visit(found)?;
                    next = navigator.previous_sibling(found, test);
                }
            }
            Axis::Itself | Axis::Parent | Axis::Ancestor | Axis::AncestorOrSelf => {
                let mut next = if matches!(axis, Axis::Itself | Axis::AncestorOrSelf) {
                    Some(node)
                } else {
                    navigator.parent(node)
                };
                while let Some(found) = next {
                    if test.matches(navigator, found) {
                        visit(found)?;
                    }
                    next = if matches!(axis, Axis::Itself | Axis::Parent) { None } else { navigator.parent(found) };
                }
            }
            _ => return self.far_axis(axis, test, node, visit),
        }
        Ok(())
    }

    #[inline(never)]
    fn far_axis(self, axis: Axis, test: &NodeTest, node: H::Node, visit: Visit<'_, H::Node>) -> Flow {
        let navigator = self.host.navigator();
        match axis {
            Axis::Namespace => {
                navigator.namespaces(node).into_iter().filter(|&each| test.matches(navigator, each)).try_for_each(visit)
            }
            Axis::Following => searched(navigator.search_following(node, test, &mut |found| control(visit(found)))),
            Axis::Preceding => searched(navigator.search_preceding(node, test, &mut |found| control(visit(found)))),
            _ => {
                if axis == Axis::DescendantOrSelf && test.matches(navigator, node) {
                    visit(node)?;
                }
                self.search(test, node, visit)
            }
        }
    }

    pub(crate) fn filter(
        self,
        primary: &'a Expr,
        predicates: &'a [Predicate],
        focus: &Focus<H::Node>,
        visit: Visit<'_, H::Node>,
    ) -> Flow {
        match (&primary.kind, predicates) {
            (_, [Predicate { choice: Choice::At(1), .. }, rest @ ..]) => {
                self.choose(Candidates::List(self.first(primary, focus)?.as_slice()), rest, visit)
            }
            (Kind::Variable(_) | Kind::Hosted(..), [first, rest @ ..])
                if !matches!(first.choice, Choice::ByNode | Choice::ByPosition) =>
            {
                self.choose(Candidates::List(&self.narrow(self.nodes(primary, focus)?, first)?), rest, visit)
            }
            _ => self.choose(Candidates::Expr(primary, focus), predicates, visit),
        }
    }

    /// Applies a predicate to a known set, by index where it can.
    pub(crate) fn narrow(self, nodes: Nodes<H::Node>, predicate: &'a Predicate) -> Result<Nodes<H::Node>, Error> {
        let Some(&last) = nodes.last() else { return Ok(nodes) };
        if predicate.choice == Choice::Last {
            return Ok(Nodes::One(last));
        }
        match self.window(predicate, last)? {
            Some((from, to)) if to >= nodes.len() => Ok(nodes.without_first(from - 1)),
            Some((from, to)) if from == to => Ok(Nodes::One(nodes[to - 1])),
            Some((from, to)) => Ok(Nodes::sorted(nodes[from - 1..to].to_vec())),
            None => gather(self.host.navigator(), Order::Sorted, |visit| {
                self.choose(Candidates::List(&nodes), std::slice::from_ref(predicate), visit)
            }),
        }
    }

    /// The positions `predicate` keeps, if they are one run that does not depend on the candidates.
    fn window(self, predicate: &'a Predicate, any: H::Node) -> Result<Option<Window>, Error> {
        let focus = &Focus::on(any);
        Ok(match (predicate.choice, &predicate.expr.kind) {
            (Choice::At(position), _) => Some((position, position)),
            (Choice::Constant, _) => Some(match self.value(&predicate.expr, focus)? {
                Datum::Number(position) => window(Comparison::Equal, position),
                other if other.to_boolean() => ALL,
                _ => NONE,
            }),
            (Choice::Bounded(how), Kind::Compare(_, pair)) if how != Comparison::NotEqual => {
                match self.value(&pair[1], focus)? {
                    Datum::Boolean(_) => None,
                    Datum::Nodes(nodes) if nodes.len() > 1 => None,
                    bound => Some(window(how, bound.into_number(self.host.navigator())?)),
                }
            }
            _ => None,
        })
    }

    fn accepts(self, predicate: &'a Predicate, focus: &Focus<H::Node>) -> Result<bool, Error> {
        if !matches!(predicate.expr.returns, Type::Number | Type::Unknown) {
            return self.boolean(&predicate.expr, focus);
        }
        Ok(match self.value(&predicate.expr, focus)? {
            Datum::Number(position) => position == focus.position as f64,
            other => other.to_boolean(),
        })
    }

    fn choose(
        self,
        candidates: Candidates<'a, '_, H::Node>,
        predicates: &'a [Predicate],
        visit: Visit<'_, H::Node>,
    ) -> Flow {
        let Some((predicate, earlier)) = predicates.split_last() else {
            return match candidates {
                Candidates::Axis(axis, test, node) => self.axis(axis, test, node, visit),
                Candidates::Search(test, node) => self.search(test, node, visit),
                Candidates::Expr(expr, focus) => self.each_in_order(expr, focus, visit),
                Candidates::List(nodes) => nodes.iter().try_for_each(|&node| visit(node)),
            };
        };
        let survivors = |visit: Visit<'_, H::Node>| self.choose(candidates, earlier, visit);
        match predicate.choice {
            Choice::ByNode => survivors(&mut |node| {
                if self.boolean(&predicate.expr, &Focus::on(node))? { visit(node) } else { Ok(()) }
            }),
            Choice::At(1) => first_of(survivors)?.map_or(Ok(()), visit),
            Choice::Last => {
                let mut last = None;
                survivors(&mut |node| {
                    last = Some(node);
                    Ok(())
                })?;
                last.map_or(Ok(()), visit)
            }
            Choice::BySize => {
                let mut all = Vec::new();
                survivors(&mut |node| {
                    all.push(node);
                    Ok(())
                })?;
                for (index, &node) in all.iter().enumerate() {
                    if self.accepts(predicate, &Focus { node, position: index + 1, size: all.len() })? {
                        visit(node)?;
                    }
                }
                Ok(())
            }
            Choice::At(_) | Choice::Constant | Choice::Bounded(_) | Choice::ByPosition => {
                let (mut position, mut window, mut is_complete) = (0, None, false);
                let stopped = halted(survivors(&mut |node| {
                    position += 1;
                    if position == 1 {
                        window = self.window(predicate, node)?;
                    }
                    let is_kept = match window {
                        Some((from, to)) => (from..=to).contains(&position),
                        None => self.accepts(predicate, &Focus { node, position, size: position })?,
                    };
                    if is_kept {
                        visit(node)?;
                    }
                    is_complete = window.is_some_and(|(_, to)| position >= to);
                    if is_complete { Err(Halt::Enough) } else { Ok(()) }
                }))?;
                // Reaching the window's end stops these candidates only, not the steps before them.
                if stopped && !is_complete { Err(Halt::Enough) } else { Ok(()) }
            }
        }
    }
}
