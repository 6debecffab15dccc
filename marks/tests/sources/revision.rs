//! Marks in prose that is then revised at random. Every word has a number, so the truth is known.

use std::collections::HashMap;
use std::ops::Range;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use sixml_dom::{AnchorState, Mark, MarkFactory};
use sixml_marks::{Address, Sources};

use crate::folder::{Folder, context};

type Word<'a> = (usize, &'a str);
type Sentence<'a> = Vec<Word<'a>>;
type Paragraph<'a> = Vec<Sentence<'a>>;

struct Dice(TestRng);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count
    }
}

fn paragraphs(prose: &str) -> Vec<Paragraph<'_>> {
    let mut numbers = 1..;
    let all = prose.split("\n\n").filter(|paragraph| !paragraph.trim().is_empty()).map(|paragraph| {
        let words: Vec<Word> = paragraph.split_whitespace().zip(&mut numbers).map(|(word, id)| (id, word)).collect();
        words.split_inclusive(|(_, word)| word.ends_with('.')).map(<[Word]>::to_vec).collect()
    });
    all.collect()
}

/// The text in lines of some `width`, and the characters of each word.
fn typeset(paragraphs: &[Paragraph], width: usize) -> (String, HashMap<usize, Range<usize>>) {
    let (mut text, mut places, mut count) = (String::new(), HashMap::new(), 0);
    for paragraph in paragraphs {
        let mut line = count;
        for (id, word) in paragraph.iter().flatten() {
            let start = count;
            count += word.chars().count() + 1;
            places.insert(*id, start..count - 1);
            line = if count - line > width { count } else { line };
            text.extend([*word, if line == count { "\n" } else { " " }]);
        }
        text.push_str("\n\n");
        count += 2;
    }
    (text, places)
}

/// Changes one word in six. A word that is replaced hands on its number.
fn reword<'a>(sentence: &mut Sentence<'a>, vocabulary: &[&'a str], dice: &mut Dice) {
    for _ in 0..sentence.len().div_ceil(6) {
        if sentence.len() < 4 {
            return;
        }
        let (at, word) = (1 + dice.below(sentence.len() - 2), vocabulary[dice.below(vocabulary.len())]);
        match dice.below(4) {
            0 => sentence.insert(at, (0, word)),
            1 => drop(sentence.remove(at)),
            _ => sentence[at].1 = word,
        }
    }
}

/// Of the sentences, deletes 10%, moves 5% and rewords 20%; adds the `fresh` ones; and deletes and moves
/// one paragraph in twenty.
fn revise<'a>(draft: &[Paragraph<'a>], mut fresh: Vec<Sentence<'a>>, dice: &mut Dice) -> Vec<Paragraph<'a>> {
    let words = draft.iter().flatten().flatten().map(|(_, word)| *word);
    let vocabulary: Vec<&str> = words.filter(|word| word.chars().all(char::is_lowercase)).collect();
    let mut revised: Vec<Paragraph> = draft.iter().filter(|_| dice.below(20) > 0).cloned().collect();
    for paragraph in &mut revised {
        for mut sentence in std::mem::take(paragraph) {
            match dice.below(20) {
                0 | 1 => {}
                2 => fresh.push(sentence),
                3..7 => {
                    reword(&mut sentence, &vocabulary, dice);
                    paragraph.push(sentence);
                }
                _ => paragraph.push(sentence),
            }
        }
    }
    for sentence in fresh {
        let paragraph = dice.below(revised.len());
        let at = dice.below(revised[paragraph].len() + 1);
        revised[paragraph].insert(at, sentence);
    }
    for _ in 0..revised.len().div_ceil(20) {
        let paragraph = revised.remove(dice.below(revised.len()));
        revised.insert(dice.below(revised.len()), paragraph);
    }
    revised
}

#[derive(Debug, Default)]
struct Tally {
    survivors: usize,
    found: usize,
    misplaced: usize,
    deleted: usize,
    revived: usize,
    /// Those of the misplaced and the revived that are on text which the old draft did not have.
    on_new_text: usize,
}

fn found_around(mark: &dyn Mark) -> Option<String> {
    mark.excerpt().ok().map(|_| context(mark, "Surroundings", "Before After"))
}

/// Marks each sentence once: all of it, a phrase, or one to three words.
fn trial(prose: &str, seed: u8, knows_twins: bool, tally: &mut Tally) {
    let dice = &mut Dice(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]));
    let (held_back, draft): (Vec<_>, Vec<_>) = paragraphs(prose).into_iter().partition(|_| dice.below(10) == 0);
    let (old_text, old_places) = typeset(&draft, 72);
    let (new_text, new_places) = typeset(&revise(&draft, held_back.concat(), dice), 60);
    let folder = Folder::new(Sources::new);
    let (old, new) = (folder.add("old.txt", old_text).reader(), folder.add("new.txt", new_text));
    let factory = folder.sources.sparce_factory();
    for sentence in draft.iter().flatten() {
        let length = [sentence.len(), 4 + dice.below(7), 1 + dice.below(3)][dice.below(3)].min(sentence.len());
        let words = &sentence[dice.below(sentence.len() - length + 1)..][..length];
        let extent = |places: &HashMap<usize, Range<usize>>| {
            let mut kept = words.iter().filter_map(|(id, _)| places.get(id));
            kept.next().map(|first| first.start..kept.next_back().unwrap_or(first).end)
        };
        let Range { start, end } = extent(&old_places).unwrap();
        let place = old.at(&Address::new().with("startChar", start).with("endChar", end)).unwrap();
        let mut descriptor = place.descriptor(new.location.as_str()).unwrap();
        if !knows_twins {
            descriptor.edit().remove_attribute("Quote", "repeats");
        }
        let mark = factory.create(descriptor.as_descriptor()).unwrap();
        let found = (mark.anchor().state() != AnchorState::Lost).then(|| {
            let start: usize = context(&*mark, "Placement", "Order").parse().unwrap();
            start..start + mark.excerpt().unwrap().chars().count()
        });
        let truth = extent(&new_places);
        *if truth.is_some() { &mut tally.survivors } else { &mut tally.deleted } += 1;
        let is_right = |found: &Range<usize>, truth: &Range<usize>| {
            let shared = found.end.min(truth.end).saturating_sub(found.start.max(truth.start));
            2 * shared >= truth.len() && found.len() <= truth.len() + 30
        };
        let report =
            |what| println!("{what}: {:?}\n    {:?} {:?}", place.quote(), mark.excerpt(), found_around(&*mark));
        let is_wrong = |found: &&Range<usize>| truth.as_ref().is_none_or(|truth| !is_right(found, truth));
        if let Some(found) = found.as_ref().filter(is_wrong) {
            let mut under =
                new_places.iter().filter(|(id, at)| **id > 0 && at.start < found.end && found.start < at.end);
            if under.any(|(id, _)| !old_places.contains_key(id)) {
                tally.on_new_text += 1;
                print!("on new text, ");
            }
        }
        match (found, truth) {
            (Some(found), Some(truth)) if is_right(&found, &truth) => tally.found += 1,
            (Some(_), Some(_)) => {
                tally.misplaced += 1;
                report("misplaced");
            }
            (Some(_), None) => {
                tally.revived += 1;
                report("revived");
            }
            (None, Some(_)) => report("missed"),
            (None, None) => {}
        }
    }
}

fn trials(prose: &str, seeds: u8, knows_twins: bool) -> Tally {
    let mut tally = Tally::default();
    (0..seeds).for_each(|seed| trial(prose, seed, knows_twins, &mut tally));
    println!("{tally:?}");
    tally
}

fn meets_the_goal(knows_twins: bool) {
    let tally = trials(include_str!("files/harbour.txt"), 25, knows_twins);
    assert!(tally.survivors > 1500 && tally.deleted > 200, "{tally:?}");
    assert!(tally.found * 100 >= tally.survivors * 97, "{tally:?}");
    assert_eq!((tally.revived, tally.misplaced), (0, 0), "{tally:?}");
}

#[test]
fn survivors_are_found_and_deleted_passages_are_not() {
    meets_the_goal(true);
}

#[test]
fn quotes_that_know_nothing_of_twins_are_followed_too() {
    meets_the_goal(false);
}

#[test]
#[ignore = "measures the text file that PROSE names"]
fn survivors_are_found_in_any_prose() {
    let tally = trials(&std::fs::read_to_string(std::env::var("PROSE").unwrap()).unwrap(), 1, true);
    assert!(tally.found * 100 >= tally.survivors * 97, "{tally:?}");
}
