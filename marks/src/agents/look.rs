//! How text looks: the `Presentation` kind of context.

use std::sync::Arc;

use sixml_dom::ContextBuilder;

/// What a source says of the look of some text.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Look {
    pub(crate) font: Option<Arc<str>>,
    /// In points.
    pub(crate) size: Option<f64>,
    pub(crate) bold: Option<bool>,
    pub(crate) italic: Option<bool>,
    pub(crate) style: Option<Arc<str>>,
}

impl Look {
    pub(crate) fn add_to(&self, context: &mut ContextBuilder) {
        super::add_known(
            context,
            [
                ("FontName", self.font.as_deref().map(str::to_owned)),
                ("FontSize", self.size.map(|size| size.to_string())),
                ("Bold", self.bold.map(|bold| bold.to_string())),
                ("Italic", self.italic.map(|italic| italic.to_string())),
                ("Style", self.style.as_deref().map(str::to_owned)),
            ],
        );
    }
}
