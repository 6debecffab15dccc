//! Lines and columns of offsets, at a cost that does not grow with the length of a line.

const BLOCK: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) struct Lines {
    starts: Vec<u32>,
    /// How many characters begin before each block of bytes.
    characters: Vec<u32>,
}

fn count_characters(bytes: &[u8]) -> u32 {
    bytes.iter().map(|byte| u32::from(byte & 0xC0 != 0x80)).sum()
}

impl Lines {
    pub fn of(text: &str) -> Self {
        let breaks = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as u32 + 1);
        let counts = text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
            *total += count_characters(block);
            Some(*total)
        });
        Lines { starts: [0].into_iter().chain(breaks).collect(), characters: [0].into_iter().chain(counts).collect() }
    }

    /// The line and the column, both from 1.
    pub fn place(&self, text: &str, offset: u32) -> (u32, u32) {
        let before = |offset: u32| {
            let (offset, block) = (offset as usize, offset as usize / BLOCK);
            self.characters[block] + count_characters(&text.as_bytes()[block * BLOCK..offset])
        };
        let line = self.starts.partition_point(|&start| start <= offset);
        (line as u32, before(offset) - before(self.starts[line - 1]) + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Position;

    #[test]
    fn columns_count_characters_across_blocks() {
        let text = format!("a\n{}\n\n{}", "é€x".repeat(700), "😀".repeat(256));
        let lines = Lines::of(&text);
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            let counted = Position::of_offset(None, &text, offset);
            assert_eq!(lines.place(&text, offset as u32), (counted.line(), counted.column()));
        }
    }
}
