//! The `format` of `xsl:number` (XSLT 1.0, section 7.7.1).

use super::push_digits;

/// The zero of each family of decimal digits in the Basic Multilingual Plane that is in common use.
const ZEROS: &str = "0٠۰߀०০੦૦୦௦౦೦൦๐໐༠၀០᠐０";
const ALPHABETS: [&str; 10] = [
    "abcdefghijklmnopqrstuvwxyz",
    "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "αβγδεζηθικλμνξοπρστυφχψω",
    "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ",
    "абвгдежзиклмнопрстуфхцчшщыэюя",
    "АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЫЭЮЯ",
    "אבגדהוזחטיכלמנסעפצקרשת",
    "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヰヱヲン",
    "イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセス",
    "あいうえおかきくけこさしすせそたちつてとなにぬねのはひふへほまみむめもやゆよらりるれろわゐゑをん",
];
const ROMAN: [(u64, &str); 13] = [
    (1000, "m"),
    (900, "cm"),
    (500, "d"),
    (400, "cd"),
    (100, "c"),
    (90, "xc"),
    (50, "l"),
    (40, "xl"),
    (10, "x"),
    (9, "ix"),
    (5, "v"),
    (4, "iv"),
    (1, "i"),
];
const LARGEST_ROMAN: u64 = 5000;

fn split_run(text: &str, alphanumeric: bool) -> (&str, &str) {
    text.split_at(text.find(|c: char| c.is_alphanumeric() != alphanumeric).unwrap_or(text.len()))
}

/// Writes a list of numbers as `format` says.
pub(crate) fn format_list(numbers: &[u64], format: &str, grouping: Option<(&str, usize)>) -> String {
    let mut out = String::new();
    if numbers.is_empty() {
        return out;
    }
    let (prefix, mut rest) = split_run(format, false);
    let suffix = &rest[rest.trim_end_matches(|c: char| !c.is_alphanumeric()).len()..];
    rest = &rest[..rest.len() - suffix.len()];
    out.push_str(prefix);
    let (mut separator, mut token) = (".", "1");
    for (index, &number) in numbers.iter().enumerate() {
        if !rest.is_empty() {
            if index > 0 {
                (separator, rest) = split_run(rest, false);
            }
            (token, rest) = split_run(rest, true);
        }
        if index > 0 {
            out.push_str(separator);
        }
        push_number(number, token, grouping, &mut out);
    }
    out + suffix
}

fn push_number(number: u64, token: &str, grouping: Option<(&str, usize)>, out: &mut String) {
    if matches!(token, "i" | "I") && (1..=LARGEST_ROMAN).contains(&number) {
        let (start, mut rest) = (out.len(), number);
        for (worth, numeral) in ROMAN {
            out.extend(std::iter::repeat_n(numeral, (rest / worth) as usize));
            rest %= worth;
        }
        if token == "I" {
            out[start..].make_ascii_uppercase();
        }
    } else if let Some(alphabet) = ALPHABETS.iter().find(|letters| letters.starts_with(token))
        && token.chars().count() == 1
        && number > 0
    {
        let (start, size, mut rest) = (out.len(), alphabet.chars().count() as u64, number);
        while rest > 0 {
            out.insert(start, alphabet.chars().nth(((rest - 1) % size) as usize).unwrap_or_default());
            rest = (rest - 1) / size;
        }
    } else {
        let is_family = |&zero: &char| {
            let mut digits = token.chars().rev();
            digits.next().map(u32::from) == Some(zero as u32 + 1) && digits.all(|digit| digit == zero)
        };
        let (zero, width) = ZEROS.chars().find(is_family).map_or(('0', 1), |zero| (zero, token.chars().count()));
        let digits = number.to_string();
        push_digits(&("0".repeat(width.saturating_sub(digits.len())) + &digits), zero, grouping, out);
    }
}
