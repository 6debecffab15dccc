//! `format-number()` and `xsl:decimal-format` (XSLT 1.0, section 12.3).

use super::push_digits;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DecimalFormat {
    pub decimal_separator: char,
    pub grouping_separator: char,
    pub minus_sign: char,
    pub percent: char,
    pub per_mille: char,
    pub zero_digit: char,
    pub digit: char,
    pub pattern_separator: char,
    pub infinity: String,
    pub not_a_number: String,
}

impl Default for DecimalFormat {
    fn default() -> Self {
        DecimalFormat {
            decimal_separator: '.',
            grouping_separator: ',',
            minus_sign: '-',
            percent: '%',
            per_mille: '\u{2030}',
            zero_digit: '0',
            digit: '#',
            pattern_separator: ';',
            infinity: "Infinity".to_owned(),
            not_a_number: "NaN".to_owned(),
        }
    }
}

/// One side of a pattern's `;`.
#[derive(Default)]
struct Picture {
    prefix: String,
    suffix: String,
    has_digits: bool,
    has_point: bool,
    least_whole: usize,
    least_fraction: usize,
    most_fraction: usize,
    group: Option<usize>,
    /// The power of ten that a percent or per-mille sign multiplies by.
    scale: usize,
}

impl DecimalFormat {
    /// Reads up to the pattern separator.
    fn picture(&self, pattern: &mut std::str::Chars<'_>) -> Result<Picture, &'static str> {
        let mut picture = Picture::default();
        let (mut quoted, mut has_whole_digits) = (false, false);
        while let Some(c) = pattern.next() {
            let is_digit = c == self.digit || c == self.zero_digit;
            let is_active = !quoted && (is_digit || c == self.decimal_separator || c == self.grouping_separator);
            if is_active && picture.suffix.is_empty() {
                picture.has_digits = true;
                if c == self.decimal_separator {
                    if std::mem::replace(&mut picture.has_point, true) {
                        return Err("it has two decimal separators");
                    }
                } else if picture.has_point {
                    picture.most_fraction += usize::from(is_digit);
                    if c == self.zero_digit {
                        picture.least_fraction = picture.most_fraction;
                    }
                } else {
                    has_whole_digits |= is_digit;
                    picture.least_whole += usize::from(c == self.zero_digit);
                    picture.group = if is_digit { picture.group.map(|size| size + 1) } else { Some(0) };
                }
                continue;
            } else if is_active && is_digit {
                return Err("it has text between its digits");
            } else if c == self.pattern_separator && !quoted {
                break;
            } else if c == '\'' {
                if !pattern.as_str().starts_with('\'') {
                    quoted = !quoted;
                    continue;
                }
                pattern.next();
            } else if !quoted && (c == self.percent || c == self.per_mille) {
                picture.scale = if c == self.percent { 2 } else { 3 };
            }
            if picture.has_digits { &mut picture.suffix } else { &mut picture.prefix }.push(c);
        }
        // As in Java, whose patterns these are, `#.##` means `0.##` and `.##` means `.0#`.
        if picture.has_point && picture.least_whole + picture.least_fraction == 0 {
            if has_whole_digits {
                picture.least_whole = 1
            } else {
                picture.least_fraction = picture.most_fraction.min(1)
            }
        }
        Ok(picture)
    }

    /// Writes `number` as `pattern` says, or tells what is wrong with the pattern.
    pub(crate) fn format(&self, number: f64, pattern: &str) -> Result<String, &'static str> {
        if number.is_nan() {
            return Ok(self.not_a_number.clone());
        }
        let mut pattern = pattern.chars();
        let (positive, negative) = (self.picture(&mut pattern)?, self.picture(&mut pattern)?);
        let is_distinct = (negative.has_digits || !negative.prefix.is_empty())
            && (&negative.prefix, &negative.suffix) != (&positive.prefix, &positive.suffix);
        let affixes = if number < 0.0 && is_distinct { &negative } else { &positive };
        let mut out = String::new();
        if number < 0.0 && !is_distinct {
            out.push(self.minus_sign);
        }
        out.push_str(&affixes.prefix);
        if number.is_infinite() {
            out.push_str(&self.infinity);
        } else {
            self.push_magnitude(number.abs(), affixes.scale.max(positive.scale), &positive, &mut out);
        }
        Ok(out + &affixes.suffix)
    }

    fn push_magnitude(&self, number: f64, scale: usize, picture: &Picture, out: &mut String) {
        let digits = rounded_digits(number, scale + picture.most_fraction);
        let (whole, fraction) = digits.split_at(digits.len() - picture.most_fraction);
        let fraction = &fraction[..fraction.trim_end_matches('0').len().max(picture.least_fraction)];
        let whole = whole.trim_start_matches('0');
        let least = picture.least_whole.max(usize::from(fraction.is_empty()));
        let whole = "0".repeat(least.saturating_sub(whole.len())) + whole;
        let separator = self.grouping_separator.to_string();
        push_digits(&whole, self.zero_digit, picture.group.map(|size| (&*separator, size)), out);
        if !fraction.is_empty() || (picture.has_point && picture.most_fraction == 0) {
            out.push(self.decimal_separator);
        }
        push_digits(fraction, self.zero_digit, None, out);
    }
}

/// The digits of `number` times ten to the `places`, rounded half up, and at least `places` of them.
fn rounded_digits(number: f64, places: usize) -> String {
    let scaled = number * 10f64.powf(places as f64);
    if scaled < 1e15 {
        let digits = (scaled.round() as u64).to_string();
        return "0".repeat(places.saturating_sub(digits.len())) + &digits;
    }
    // Here scaling would invent digits, so the shortest decimal form is rounded instead.
    let written = number.to_string();
    let (whole, fraction) = written.split_once('.').unwrap_or((&written, ""));
    let kept = fraction.bytes().chain(std::iter::repeat(b'0')).take(places);
    let mut digits: Vec<u8> = std::iter::once(b'0').chain(whole.bytes()).chain(kept).collect();
    if fraction.as_bytes().get(places).is_some_and(|&next| next >= b'5') {
        for digit in digits.iter_mut().rev() {
            *digit = if *digit == b'9' { b'0' } else { *digit + 1 };
            if *digit != b'0' {
                break;
            }
        }
    }
    digits.into_iter().map(char::from).collect()
}
