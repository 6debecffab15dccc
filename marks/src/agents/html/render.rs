//! The text that a browser shows of a page, without its style sheets and scripts.
//!
//! Stored marks count characters of this text, so what is put in must never change.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use ego_tree::NodeId;
use ego_tree::iter::Edge;
use scraper::node::Element;
use scraper::{Html, Node};

use crate::agents::look::Look;
use crate::agents::prose::{Layout, Prose, TableCell};

/// The page's text, and the stretch of it that each element shows. Hidden elements have none.
pub(super) fn render(page: &Html) -> (Prose, HashMap<NodeId, Range<usize>>) {
    let mut writer = Writer::default();
    let mut hidden = None;
    for edge in page.tree.root().traverse() {
        match (edge, hidden) {
            (Edge::Close(node), Some(id)) if node.id() == id => hidden = None,
            (_, Some(_)) => {}
            (Edge::Open(node), None) => match node.value() {
                Node::Text(text) => writer.add_text(text),
                Node::Element(element) if is_hidden(element) => hidden = Some(node.id()),
                Node::Element(element) => writer.open(element),
                _ => {}
            },
            (Edge::Close(node), None) => {
                if let Node::Element(element) = node.value() {
                    writer.close(node.id(), element);
                }
            }
        }
    }
    (Prose::new(writer.text, writer.layout), writer.ranges)
}

fn is_hidden(element: &Element) -> bool {
    let hides = |style: &str| {
        style.to_ascii_lowercase().replace(' ', "").split(';').any(|rule| rule.starts_with("display:none"))
    };
    matches!(
        element.name(),
        "head"
            | "title"
            | "script"
            | "style"
            | "template"
            | "noscript"
            | "noembed"
            | "noframes"
            | "iframe"
            | "datalist"
            | "rp"
            | "rt"
            | "desc"
            | "metadata"
            | "annotation"
    ) || element.attr("hidden").is_some_and(|value| value != "until-found")
        || element.attr("style").is_some_and(hides)
}

fn is_heading(name: &str) -> bool {
    matches!(name, "h1" | "h2" | "h3" | "h4" | "h5" | "h6")
}

fn keeps_spaces(name: &str) -> bool {
    matches!(name, "pre" | "listing" | "plaintext" | "textarea" | "xmp")
}

fn is_block(name: &str) -> bool {
    const BLOCKS: [&str; 33] = [
        "address",
        "article",
        "aside",
        "blockquote",
        "body",
        "caption",
        "center",
        "dd",
        "details",
        "dialog",
        "div",
        "dl",
        "dt",
        "fieldset",
        "figcaption",
        "figure",
        "footer",
        "form",
        "header",
        "hgroup",
        "hr",
        "legend",
        "li",
        "main",
        "menu",
        "nav",
        "ol",
        "option",
        "p",
        "section",
        "summary",
        "table",
        "ul",
    ];
    is_heading(name) || keeps_spaces(name) || name == "tr" || BLOCKS.contains(&name)
}

/// What must come between the text so far and the next. The greater wins.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Space,
    Block,
}

struct Table {
    cell: TableCell,
    /// The column of the next cell, unless a cell from above takes it.
    next_column: usize,
    /// For each column, the last row that a cell from above takes.
    taken_until: Vec<usize>,
    in_cell: bool,
    /// Where the text ended when the row began.
    row_start: usize,
}

#[derive(Default)]
struct Writer {
    text: String,
    layout: Layout,
    ranges: HashMap<NodeId, Range<usize>>,
    gap: Gap,
    /// The tabs owed for the cells of this row that have been passed since the last text.
    tabs: usize,
    /// Where the text of each open element begins. Those that have shown none yet are not here.
    starts: Vec<usize>,
    open_elements: usize,
    paragraphs: usize,
    table_count: usize,
    tables: Vec<Table>,
    preformatted: usize,
    bold: usize,
    italic: usize,
    /// The name of each open block.
    blocks: Vec<Arc<str>>,
}

impl Writer {
    fn add_text(&mut self, text: &str) {
        if self.preformatted > 0 {
            return self.push(text);
        }
        for (index, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate() {
            if index > 0 {
                self.gap = self.gap.max(Gap::Space);
            }
            self.push(word);
        }
    }

    fn push(&mut self, text: &str) {
        if text.is_empty() {
            return;
        }
        let at_line_start = self.text.is_empty() || self.text.ends_with('\n');
        let continues_row = self.tabs > 0 && self.tables.last().is_some_and(|table| table.row_start < self.text.len());
        match self.gap {
            Gap::Block if !at_line_start && !continues_row => self.text.push('\n'),
            Gap::Space if !at_line_start && self.tabs == 0 && text != "\n" => self.text.push(' '),
            _ => {}
        }
        if self.gap == Gap::Block || self.tabs > 0 {
            self.paragraphs += 1;
        }
        self.text.extend((0..self.tabs).map(|_| '\t'));
        (self.gap, self.tabs) = (Gap::None, 0);
        let offset = self.text.len();
        self.starts.resize(self.open_elements, offset);
        self.layout.paragraphs.set(offset, Some(self.paragraphs));
        self.layout.cells.set(offset, self.tables.iter().rev().find(|table| table.in_cell).map(|table| table.cell));
        // Style sheets are not read, so only what the markup itself asks for is known.
        let (bold, italic) = ((self.bold > 0).then_some(true), (self.italic > 0).then_some(true));
        self.layout
            .looks
            .set(offset, Some(Look { bold, italic, style: self.blocks.last().cloned(), ..Look::default() }));
        self.text.push_str(text);
    }

    fn counter(&mut self, name: &str) -> Option<&mut usize> {
        match name {
            "b" | "strong" => Some(&mut self.bold),
            "i" | "em" => Some(&mut self.italic),
            _ => keeps_spaces(name).then_some(&mut self.preformatted),
        }
    }

    fn open(&mut self, element: &Element) {
        let name = element.name();
        self.open_elements += 1;
        if let Some(counter) = self.counter(name) {
            *counter += 1;
        }
        if is_block(name) {
            self.gap = Gap::Block;
        }
        if is_block(name) || matches!(name, "td" | "th") {
            self.blocks.push(name.into());
        }
        match (name, self.tables.last_mut()) {
            ("br", _) => self.push("\n"),
            ("table", _) => {
                self.table_count += 1;
                let cell = TableCell { table: self.table_count, row: 0, column: 0 };
                self.tables.push(Table { cell, next_column: 0, taken_until: Vec::new(), in_cell: false, row_start: 0 });
            }
            ("tr", Some(table)) => {
                (table.cell.row, table.next_column, table.row_start) = (table.cell.row + 1, 0, self.text.len());
                self.tabs = 0;
            }
            ("td" | "th", Some(table)) => {
                self.tabs += usize::from(table.next_column > 0);
                table.start_cell(element);
            }
            _ => {}
        }
    }

    fn close(&mut self, id: NodeId, element: &Element) {
        let name = element.name();
        self.open_elements -= 1;
        let end = self.text.len();
        let start = if self.starts.len() > self.open_elements { self.starts.pop().unwrap_or(end) } else { end };
        self.ranges.insert(id, start..end);
        if let Some(counter) = self.counter(name) {
            *counter -= 1;
        }
        if is_block(name) {
            self.gap = Gap::Block;
        }
        if is_block(name) || matches!(name, "td" | "th") {
            self.blocks.pop();
        }
        match (name, self.tables.last_mut()) {
            ("table", _) => drop(self.tables.pop()),
            ("tr", _) => self.tabs = 0,
            ("td" | "th", Some(table)) => table.in_cell = false,
            // Of headings within headings only the outermost counts, so that sections stay in order.
            _ if is_heading(name) && !self.blocks.iter().any(|outer| is_heading(outer)) => {
                // Many sites end each heading with a sign that links to it.
                self.layout.add_heading(start, self.text[start..].trim_end_matches(['¶', '🔗']));
            }
            _ => {}
        }
    }
}

impl Table {
    fn start_cell(&mut self, cell: &Element) {
        /// The most columns that the HTML standard lets a cell span.
        const WIDEST: usize = 1000;
        let span =
            |name| cell.attr(name).and_then(|count| count.trim().parse::<u16>().ok()).map_or(1, usize::from).max(1);
        let row = self.cell.row;
        while self.taken_until.get(self.next_column).is_some_and(|last| *last >= row) {
            self.next_column += 1;
        }
        let columns = self.next_column..self.next_column + span("colspan").min(WIDEST);
        if span("rowspan") > 1 && columns.end <= WIDEST {
            self.taken_until.resize(self.taken_until.len().max(columns.end), 0);
            self.taken_until[columns.clone()].fill(row + span("rowspan") - 1);
        }
        (self.cell.column, self.next_column, self.in_cell) = (columns.start + 1, columns.end, true);
    }
}
