//! Guessing which known name a misspelt one meant.

/// The one of `known` that is nearest to `name`, if a slip of the hand explains the difference.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let allowed = (name.chars().count() / 3).max(1);
    known
        .into_iter()
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

/// The error for a `name` that is not among the `known` ones of its kind, such as sheets.
#[cfg(any(feature = "powerpoint", feature = "spreadsheet", feature = "word"))]
pub(crate) fn no_such<'a>(
    kind: &str,
    name: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> sixml_dom::MarkError {
    const MOST_LISTED: usize = 12;
    let listed: Vec<_> = known.clone().take(MOST_LISTED).collect();
    let advice = match nearest(name, known.clone()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None if listed.is_empty() => "there are none".to_owned(),
        None => {
            format!("there are: {}{}", listed.join(", "), if known.count() > MOST_LISTED { " and more" } else { "" })
        }
    };
    sixml_dom::MarkError::new(format_args!("there is no {kind} `{name}`; {advice}"))
}
