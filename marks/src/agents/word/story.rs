//! Reading a document's paragraphs into one text, with tracked changes accepted.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use sixml_dom::MarkError;

use super::pages::Pages;
use super::styles::{Style, Styles, is_set};
use super::symbols::symbol;
use crate::agents::look::Look;
use crate::agents::office::Element;
use crate::agents::prose::{Layout, Prose, TableCell, Track};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NoteKind {
    Footnote,
    Endnote,
}

/// What is left to do. A list stands in for recursion, as elements nest to any depth.
enum Step<'p> {
    Enter(Element<'p>),
    EndParagraph(Option<Element<'p>>),
    EndCell { columns: usize },
    EndRow,
    EndTable,
}

#[derive(Default)]
struct Agenda<'p> {
    steps: Vec<Step<'p>>,
    /// The text boxes that will follow the paragraph in hand.
    boxes: Vec<Element<'p>>,
}

impl<'p> Agenda<'p> {
    fn enter_children(&mut self, parent: Element<'p>) {
        let before = self.steps.len();
        self.steps.extend(parent.children().map(Step::Enter));
        self.steps[before..].reverse();
    }

    fn enter_boxes(&mut self) {
        while let Some(content) = self.boxes.pop() {
            self.enter_children(content);
        }
    }
}

pub(super) struct Story<'s> {
    styles: &'s Styles,
    text: String,
    layout: Layout,
    pages: Pages,
    in_notes: bool,
    style: &'s Style,
    /// The look of the run in hand, unless it is hidden.
    look: Option<Look>,
    paragraph_start: usize,
    paragraphs: usize,
    tables: usize,
    /// The cell in hand of each table that is open.
    cells: Vec<TableCell>,
    /// For each field that is open, whether its instruction is still being read.
    fields: Vec<bool>,
    instructions: usize,
    /// Each note that the text refers to: its id and the offset of the text that it belongs to.
    references: Vec<(NoteKind, String, usize)>,
    bookmarks: Vec<(String, Range<usize>)>,
    open_bookmarks: HashMap<String, usize>,
    /// What each comment is about, by its id.
    comments: HashMap<String, Range<usize>>,
    tracked_changes: usize,
    rejects_changes: bool,
}

impl<'s> Story<'s> {
    pub(super) fn new(styles: &'s Styles) -> Self {
        Story {
            styles,
            text: String::new(),
            layout: Layout::default(),
            pages: Pages::new(),
            in_notes: false,
            style: styles.paragraph(None),
            look: None,
            paragraph_start: 0,
            paragraphs: 0,
            tables: 0,
            cells: Vec::new(),
            fields: Vec::new(),
            instructions: 0,
            references: Vec::new(),
            bookmarks: Vec::new(),
            open_bookmarks: HashMap::new(),
            comments: HashMap::new(),
            tracked_changes: 0,
            rejects_changes: false,
        }
    }

    /// Reads the words as they were before the tracked changes. Paragraphs are still parted as after them.
    pub(super) fn rejecting_changes(self) -> Self {
        Story { rejects_changes: true, ..self }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn tracked_changes(&self) -> usize {
        self.tracked_changes
    }

    pub(super) fn take_comment_ranges(&mut self) -> HashMap<String, Range<usize>> {
        std::mem::take(&mut self.comments)
    }

    pub(super) fn read_body(&mut self, document: Element<'_>) -> Result<(), MarkError> {
        self.read(document)?;
        if !self.pages.are_known() {
            self.layout.pages = Track::default();
        }
        self.layout.paragraphs.set(self.text.len(), None);
        self.in_notes = true;
        Ok(())
    }

    /// Appends the notes that the text refers to, in that order.
    pub(super) fn read_notes(&mut self, kind: NoteKind, notes: Element<'_>) -> Result<(), MarkError> {
        let mut by_id: HashMap<_, _> =
            notes.children().filter_map(|note| Some((note.attribute("id")?, note))).collect();
        let references: Vec<_> = self.references.extract_if(.., |(own, ..)| *own == kind).collect();
        for (_, id, offset) in references {
            let Some(note) = by_id.remove(id.as_str()) else { continue };
            let page = self.layout.pages.at(offset).copied().filter(|_| kind == NoteKind::Footnote);
            let section = self.layout.sections.at(offset).map(Arc::clone);
            self.layout.pages.set(self.text.len(), page);
            self.layout.sections.set(self.text.len(), section);
            self.read(note)?;
        }
        Ok(())
    }

    pub(super) fn pages(&self) -> Option<usize> {
        self.pages.are_known().then(|| self.pages.current())
    }

    pub(super) fn finish(self) -> (Prose, Vec<(String, Range<usize>)>) {
        (Prose::new(self.text, self.layout), self.bookmarks)
    }

    fn read(&mut self, container: Element<'_>) -> Result<(), MarkError> {
        let mut agenda = Agenda::default();
        agenda.enter_children(container);
        while let Some(step) = agenda.steps.pop() {
            match step {
                Step::Enter(element) => self.enter(element, &mut agenda)?,
                Step::EndParagraph(properties) => self.end_paragraph(properties, &mut agenda),
                Step::EndCell { columns } => {
                    self.close_open_paragraph();
                    if let Some(cell) = self.cells.last_mut() {
                        cell.column += columns;
                    }
                }
                Step::EndRow => self.pages.end_row(),
                Step::EndTable => {
                    self.cells.pop();
                    self.layout.cells.set(self.text.len(), self.cells.last().copied());
                }
            }
            if agenda.steps.is_empty() {
                self.close_open_paragraph();
                agenda.enter_boxes();
            }
        }
        Ok(())
    }

    fn enter<'p>(&mut self, element: Element<'p>, agenda: &mut Agenda<'p>) -> Result<(), MarkError> {
        match element.name() {
            "p" => self.start_paragraph(element, agenda),
            "r" => {
                self.look =
                    self.styles.look(self.style, element.children().filter(|child| child.name() == "rPr").last());
                agenda.enter_children(element);
            }
            // Word shows a line break in the markup as a space.
            "t" => self.push(&element.text().replace(['\n', '\r'], " ")),
            "tab" | "ptab" => self.push("\t"),
            "noBreakHyphen" => self.push("\u{2011}"),
            "sym" => self.push(symbol(element.attribute("font"), element.attribute("char")).encode_utf8(&mut [0; 4])),
            "br" | "cr" => {
                self.push("\n");
                if element.attribute("type") == Some("page") && !self.in_notes && self.look.is_some() {
                    self.pages.typed_break();
                }
            }
            "lastRenderedPageBreak" if !self.in_notes => self.pages.recorded_break(),
            "fldChar" => self.field(element.attribute("fldCharType")),
            "footnoteReference" => self.refer(NoteKind::Footnote, element),
            "endnoteReference" => self.refer(NoteKind::Endnote, element),
            "bookmarkStart" | "bookmarkEnd" => self.bookmark(element),
            "commentRangeStart" | "commentRangeEnd" | "commentReference" => self.comment_edge(element),
            "delText" if self.rejects_changes => self.push(&element.text()),
            name @ ("ins" | "moveTo" | "del" | "moveFrom") => {
                self.tracked_changes += 1;
                if matches!(name, "ins" | "moveTo") != self.rejects_changes {
                    agenda.enter_children(element);
                } else {
                    self.pass_over(element);
                }
            }
            "tbl" => {
                self.close_open_paragraph();
                self.cells.push(TableCell { table: 0, row: 0, column: 0 });
                agenda.steps.push(Step::EndTable);
                agenda.enter_children(element);
            }
            "tr" => self.start_row(element, agenda),
            "tc" => self.start_cell(element, agenda),
            "txbxContent" => agenda.boxes.push(element),
            "AlternateContent" => element.alternative().into_iter().for_each(|chosen| agenda.enter_children(chosen)),
            "altChunk" => {
                return Err(MarkError::new(
                    "it embeds content in another format, which is not supported; open the file in Word and save it again",
                ));
            }
            // Phonetic guides, and properties, in which `tab` means a tab stop.
            "rt" | "pPr" | "rPr" | "sdtPr" | "sectPr" | "tblPr" | "trPr" | "tcPr" => {}
            _ => agenda.enter_children(element),
        }
        Ok(())
    }

    fn push(&mut self, text: &str) {
        if self.look.is_none() || self.instructions > 0 || text.is_empty() {
            return;
        }
        self.layout.looks.set(self.text.len(), self.look.clone());
        self.place();
        self.pages.text();
        self.text.push_str(text);
    }

    /// Records where the text that comes next stands.
    fn place(&mut self) {
        if !self.in_notes {
            self.layout.pages.set(self.text.len(), Some(self.pages.current()));
            self.layout.paragraphs.set(self.text.len(), Some(self.paragraphs + 1));
        }
    }

    fn start_paragraph<'p>(&mut self, paragraph: Element<'p>, agenda: &mut Agenda<'p>) {
        let properties = paragraph.child("pPr");
        self.style = self.styles.paragraph(properties);
        agenda.steps.push(Step::EndParagraph(properties));
        agenda.enter_children(paragraph);
    }

    fn end_paragraph<'p>(&mut self, properties: Option<Element<'p>>, agenda: &mut Agenda<'p>) {
        // A field that is never closed must not hide the rest of the document.
        self.fields.clear();
        self.instructions = 0;
        let mark = properties.and_then(|properties| properties.child("rPr"));
        let is_gone = |property: Element<'_>| match property.name() {
            "del" | "moveFrom" => true,
            "vanish" => is_set(property),
            _ => false,
        };
        if mark.is_some_and(|mark| mark.children().any(is_gone)) {
            return;
        }
        if !self.in_notes && self.styles.is_heading(properties) {
            self.layout.add_heading(self.paragraph_start, &self.text[self.paragraph_start..]);
        }
        self.close_paragraph();
        agenda.enter_boxes();
    }

    fn close_paragraph(&mut self) {
        self.place();
        self.text.push('\n');
        self.paragraph_start = self.text.len();
        self.paragraphs += 1;
    }

    /// Text whose paragraph mark was deleted still ends where its cell or the document does.
    fn close_open_paragraph(&mut self) {
        if self.paragraph_start < self.text.len() {
            self.close_paragraph();
        }
    }

    fn field(&mut self, kind: Option<&str>) {
        if kind == Some("begin") {
            self.fields.push(true);
            self.instructions += 1;
        } else if let Some(in_instruction) = self.fields.pop() {
            self.instructions -= usize::from(in_instruction);
            if kind == Some("separate") {
                self.fields.push(false);
            }
        }
    }

    fn refer(&mut self, kind: NoteKind, reference: Element<'_>) {
        if let Some(id) = reference.attribute("id").filter(|_| self.look.is_some()) {
            let offset = self.text.len().saturating_sub(1).max(self.paragraph_start);
            self.references.push((kind, id.to_owned(), offset));
        }
    }

    fn bookmark(&mut self, edge: Element<'_>) {
        let (id, here) = (edge.attribute("id").unwrap_or_default(), self.text.len());
        if let Some(name) = edge.attribute("name") {
            self.open_bookmarks.insert(id.to_owned(), self.bookmarks.len());
            self.bookmarks.push((name.to_owned(), here..here));
        } else if let Some(index) = self.open_bookmarks.remove(id) {
            self.bookmarks[index].1.end = here;
        }
    }

    fn comment_edge(&mut self, edge: Element<'_>) {
        let (id, here) = (edge.attribute("id").unwrap_or_default(), self.text.len());
        let range = self.comments.entry(id.to_owned()).or_insert(here..here);
        // The reference follows the range, and stands in for an end that is missing.
        if edge.name() == "commentRangeEnd" || edge.name() == "commentReference" && range.start == range.end {
            range.end = here;
        }
    }

    /// Deleted text may hold the ends of comments.
    fn pass_over(&mut self, deleted: Element<'_>) {
        for edge in deleted.descendants().filter(|inner| inner.name().starts_with("comment")) {
            self.comment_edge(edge);
        }
    }

    fn start_row<'p>(&mut self, row: Element<'p>, agenda: &mut Agenda<'p>) {
        if row.path(&["trPr", "del"]).is_some() && !self.rejects_changes {
            self.tracked_changes += 1;
            return self.pass_over(row);
        }
        if let Some(cell) = self.cells.last_mut() {
            // A table is counted at its first row, since one whose rows are all deleted is gone.
            if cell.row == 0 {
                self.tables += 1;
                cell.table = self.tables;
            }
            cell.row += 1;
            cell.column = 1 + grid_columns(row, "trPr", "gridBefore").unwrap_or(0);
        }
        self.pages.start_row();
        agenda.steps.push(Step::EndRow);
        agenda.enter_children(row);
    }

    fn start_cell<'p>(&mut self, cell: Element<'p>, agenda: &mut Agenda<'p>) {
        if cell.path(&["tcPr", "cellDel"]).is_some() && !self.rejects_changes {
            self.tracked_changes += 1;
            return self.pass_over(cell);
        }
        self.pages.start_cell();
        self.layout.cells.set(self.text.len(), self.cells.last().copied());
        agenda.steps.push(Step::EndCell { columns: grid_columns(cell, "tcPr", "gridSpan").unwrap_or(1) });
        agenda.enter_children(cell);
    }
}

fn grid_columns(owner: Element<'_>, properties: &str, name: &str) -> Option<usize> {
    owner.child(properties)?.value(name)?.parse::<u16>().ok().map(usize::from)
}
