//! Page numbers, from the page breaks that Word recorded when it last laid the document out.

/// The page that the reading has reached.
pub(super) struct Pages {
    current: usize,
    any_recorded: bool,
    /// The page has been turned and no text has come since, so a break recorded now is that same turn.
    just_turned: bool,
    rows: Vec<Row>,
}

/// The cells of a row stand side by side: each begins on the row's first page and records its own breaks.
struct Row {
    first: usize,
    last: usize,
    has_text: bool,
    /// The row begins a page, which each of its cells may record.
    at_top: bool,
}

impl Pages {
    pub(super) fn new() -> Self {
        Pages { current: 1, any_recorded: false, just_turned: false, rows: Vec::new() }
    }

    pub(super) fn current(&self) -> usize {
        self.current
    }

    /// Without recorded breaks, the typed ones would give only a guess.
    pub(super) fn are_known(&self) -> bool {
        self.any_recorded
    }

    pub(super) fn text(&mut self) {
        self.just_turned = false;
        for row in self.rows.iter_mut().rev().take_while(|row| !row.has_text) {
            row.has_text = true;
        }
    }

    /// A page break that the author typed. Word usually records it as well, but not always.
    pub(super) fn typed_break(&mut self) {
        if self.rows.is_empty() {
            self.current += 1;
            self.just_turned = true;
        }
    }

    pub(super) fn recorded_break(&mut self) {
        self.any_recorded = true;
        if !std::mem::take(&mut self.just_turned) {
            self.current += 1;
        }
        for row in self.rows.iter_mut().rev().take_while(|row| !row.has_text) {
            (row.first, row.at_top) = (self.current, true);
        }
    }

    pub(super) fn start_row(&mut self) {
        self.rows.push(Row { first: self.current, last: self.current, has_text: false, at_top: self.just_turned });
    }

    pub(super) fn start_cell(&mut self) {
        if let Some(row) = self.rows.last_mut() {
            row.last = row.last.max(self.current);
            self.current = row.first;
            self.just_turned = row.at_top;
        }
    }

    pub(super) fn end_row(&mut self) {
        if let Some(row) = self.rows.pop() {
            self.current = self.current.max(row.last);
            self.just_turned = false;
        }
    }
}
