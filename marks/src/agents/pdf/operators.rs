//! The syntax of content streams (ISO 32000-2, 7.2, 7.3 and 7.8.2).
//!
//! Hayro's reader drops the rest of a page without a word at the first stray delimiter, and parses
//! each array twice, which is most of the work on kerned text.

use hayro_syntax::object::Name;

/// More than a `TJ` array for a whole page would need.
const MOST_OPERANDS: usize = 1 << 18;

/// The brackets of arrays are passed over, so an array's items are operands like any other.
#[derive(Clone, Copy)]
pub(super) enum Operand<'a> {
    Number(f64),
    /// Each of these is as written, without its delimiters.
    Name(&'a [u8]),
    String(&'a [u8]),
    HexString(&'a [u8]),
}

pub(super) struct Operators<'a> {
    rest: &'a [u8],
    operands: Vec<Operand<'a>>,
}

impl<'a> Operators<'a> {
    pub fn new(content: &'a [u8]) -> Self {
        Operators { rest: content, operands: Vec::with_capacity(64) }
    }

    /// The next operator and its operands. A dictionary's keys and values are among them, in order.
    pub fn next(&mut self) -> Option<(&'a [u8], &[Operand<'a>])> {
        self.operands.clear();
        loop {
            let (&byte, rest) = self.rest.split_first()?;
            let token = std::mem::replace(&mut self.rest, rest);
            let operand = match byte {
                b'0'..=b'9' | b'-' | b'+' | b'.' => {
                    self.rest = token;
                    Operand::Number(self.number())
                }
                b'(' => Operand::String(self.string()),
                b'/' => Operand::Name(self.take_while(is_regular)),
                b'<' if rest.first() == Some(&b'<') => {
                    self.rest = &rest[1..];
                    continue;
                }
                b'<' => Operand::HexString(self.take_while(|byte| byte != b'>')),
                b'%' => {
                    self.take_while(|byte| !matches!(byte, b'\n' | b'\r'));
                    continue;
                }
                _ if !is_regular(byte) => continue,
                _ => {
                    self.rest = token;
                    match self.take_while(is_regular) {
                        b"true" | b"false" | b"null" => continue,
                        operator => {
                            if operator == b"ID" {
                                self.skip_inline_image();
                            }
                            return Some((operator, &self.operands));
                        }
                    }
                }
            };
            if self.operands.len() == MOST_OPERANDS {
                self.operands.clear();
            }
            self.operands.push(operand);
        }
    }

    fn take_while(&mut self, is_inside: impl Fn(u8) -> bool) -> &'a [u8] {
        let end = self.rest.iter().position(|byte| !is_inside(*byte)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }

    fn number(&mut self) -> f64 {
        let is_negative = self.take_while(|byte| matches!(byte, b'-' | b'+')).contains(&b'-');
        let append = |value: f64, digit: &u8| value * 10.0 + f64::from(digit - b'0');
        let mut value = self.take_while(|byte| byte.is_ascii_digit()).iter().fold(0.0, append);
        if let [b'.', rest @ ..] = self.rest {
            self.rest = rest;
            let fraction = self.take_while(|byte| byte.is_ascii_digit()).iter().take(12);
            let (digits, scale) =
                fraction.fold((value, 1.0), |(value, scale), digit| (append(value, digit), scale * 10.0));
            value = digits / scale;
        }
        if is_negative { -value } else { value }
    }

    fn string(&mut self) -> &'a [u8] {
        let (mut end, mut open) = (0, 1_usize);
        while let Some(byte) = self.rest.get(end) {
            match byte {
                b'\\' => end += 1,
                b'(' => open += 1,
                b')' if open == 1 => break,
                b')' => open -= 1,
                _ => {}
            }
            end += 1;
        }
        let (string, rest) = self.rest.split_at(end.min(self.rest.len()));
        self.rest = rest;
        string
    }

    /// An image need not state its length. It ends at an `EI` that operators follow, and not more binary data.
    fn skip_inline_image(&mut self) {
        let is_end = |at: &usize| {
            let after = &self.rest[at + 2..];
            let mut operators = after.iter().take(24).take_while(|byte| **byte != b'(');
            let is_word = after.first().is_none_or(u8::is_ascii_whitespace);
            is_word && operators.all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace())
        };
        let end = memchr::memmem::find_iter(self.rest, "EI").find(is_end);
        self.rest = &self.rest[end.unwrap_or(self.rest.len())..];
    }
}

fn is_regular(byte: u8) -> bool {
    byte > b' ' && !matches!(byte, b'(' | b')' | b'<' | b'>' | b'[' | b']' | b'{' | b'}' | b'/' | b'%')
}

impl<'a> Operand<'a> {
    pub fn number(self) -> Option<f64> {
        if let Operand::Number(number) = self { Some(number) } else { None }
    }

    pub fn name(self) -> Option<Name<'a>> {
        if let Operand::Name(written) = self { Name::new(written) } else { None }
    }

    /// The bytes of a string, decoded into `buffer` if they have to be.
    pub fn string<'b>(self, buffer: &'b mut Vec<u8>) -> Option<&'b [u8]>
    where
        'a: 'b,
    {
        buffer.clear();
        match self {
            Operand::String(written) if written.iter().all(|byte| *byte != b'\\') => return Some(written),
            Operand::String(written) => unescape(written, buffer),
            Operand::HexString(written) => {
                let mut digits = written.iter().filter_map(|byte| char::from(*byte).to_digit(16));
                while let Some(high) = digits.next() {
                    buffer.push((high << 4 | digits.next().unwrap_or(0)) as u8);
                }
            }
            Operand::Number(_) | Operand::Name(_) => return None,
        }
        Some(buffer)
    }
}

fn unescape(written: &[u8], string: &mut Vec<u8>) {
    let mut bytes = written.iter().copied().peekable();
    while let Some(byte) = bytes.next() {
        string.push(match (byte == b'\\').then(|| bytes.next()).flatten() {
            None => byte,
            Some(b'n') => b'\n',
            Some(b'r') => b'\r',
            Some(b't') => b'\t',
            Some(b'b') => 8,
            Some(b'f') => 12,
            Some(line_end @ (b'\r' | b'\n')) => {
                bytes.next_if(|next| (line_end, *next) == (b'\r', b'\n'));
                continue;
            }
            Some(first @ b'0'..=b'7') => {
                let more = std::iter::from_fn(|| bytes.next_if(|next| matches!(next, b'0'..=b'7'))).take(2);
                more.fold(first - b'0', |value, digit| value << 3 | (digit - b'0'))
            }
            Some(other) => other,
        });
    }
}
