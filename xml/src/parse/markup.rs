//! The rules for XML declarations, comments and processing instructions.

use crate::Error;
use crate::chars::{is_ncname, is_space};

#[derive(Default)]
pub(crate) struct Declaration {
    /// Zero if there is none.
    pub length: usize,
    pub is_standalone: bool,
}

/// Reads the XML declaration, or an external entity's text declaration, if `text` starts with one.
pub(crate) fn read_declaration(text: &str, is_entity: bool) -> Result<Declaration, Error> {
    let Some(mut rest) = text.strip_prefix("<?xml").filter(|rest| rest.starts_with(is_space)) else {
        return Ok(Declaration::default());
    };
    let mut field = |name: &str| {
        let after_name = rest.strip_prefix(is_space)?.trim_start_matches(is_space).strip_prefix(name)?;
        let quoted = after_name.trim_start_matches(is_space).strip_prefix('=')?.trim_start_matches(is_space);
        let quote = quoted.chars().next().filter(|c| matches!(c, '"' | '\''))?;
        let (value, after) = quoted[1..].split_once(quote)?;
        rest = after;
        Some(value)
    };
    let (version, encoding) = (field("version"), field("encoding"));
    let standalone = if is_entity { None } else { field("standalone") };
    let is_version = |version: &str| {
        version.strip_prefix("1.").is_some_and(|minor| !minor.is_empty() && minor.bytes().all(|b| b.is_ascii_digit()))
    };
    let is_encoding = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c))
    };
    let is_valid = version.map_or(is_entity, is_version)
        && encoding.map_or(!is_entity, is_encoding)
        && matches!(standalone, None | Some("yes" | "no"));
    match rest.trim_start_matches(is_space).strip_prefix("?>") {
        Some(after) if is_valid => {
            Ok(Declaration { length: text.len() - after.len(), is_standalone: standalone == Some("yes") })
        }
        _ => Err(Error::malformed(r#"the XML declaration is not valid; write <?xml version="1.0" encoding="UTF-8"?>"#)),
    }
}

pub(crate) fn check_comment(text: &str) -> Result<(), Error> {
    if text.contains("--") || text.ends_with('-') {
        return Err(Error::malformed("a comment cannot hold `--`"));
    }
    Ok(())
}

/// The target and the data of what stands between `<?` and `?>`.
pub(crate) fn split_processing_instruction(text: &str) -> Result<(&str, &str), Error> {
    let (target, data) = text.split_at(text.find(is_space).unwrap_or(text.len()));
    if target.eq_ignore_ascii_case("xml") {
        return Err(Error::malformed(
            "the XML declaration must be in lower case and the very first thing in the file; \
             remove what stands before it, blank lines included",
        ));
    }
    if !is_ncname(target) {
        return Err(Error::malformed(format!("`{target}` cannot be the target of a processing instruction")));
    }
    Ok((target, data.trim_start_matches(is_space)))
}
