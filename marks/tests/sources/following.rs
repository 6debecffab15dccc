//! The four states, case by case.

use sixml_dom::{Mark, MarkFactory, OwnedDescriptor};
use sixml_marks::Sources;

use crate::folder::{File, Folder, context, fails, file};
use crate::packages::{docx, pptx, text_shape};

const BEFORE: &str = "The wardens walked the whole length of the dyke in March.";
const AFTER: &str = "Nobody has looked at the eastern sluice since the floods.";

/// The mark on the bracketed part of `old`, in `new`.
fn carried(old: &str, new: &File) -> Box<dyn Mark> {
    let [start, end] = ['[', ']'].map(|bracket| old.chars().position(|c| c == bracket).unwrap());
    let old = file("old.txt", old.replace(['[', ']'], ""));
    let place = old.reader().at(&format!("startChar={start} endChar={}", end - 1).parse().unwrap()).unwrap();
    new.sources.sparce_factory().create(place.descriptor(new.location.as_str()).unwrap().as_descriptor()).unwrap()
}

/// The state and the excerpt, or `lost`.
fn outcome(mark: &dyn Mark) -> String {
    let state = mark.anchor().state().as_str();
    mark.excerpt().map_or(state.to_owned(), |excerpt| format!("{state}: {excerpt}"))
}

/// What becomes of a mark when the text between two sentences is revised.
fn revised(old: &str, new: &str) -> String {
    let new = file("new.txt", format!("{BEFORE} {new} {AFTER}"));
    outcome(&*carried(&format!("{BEFORE} {old} {AFTER}"), &new))
}

#[test]
fn a_moved_passage_is_read_from_its_new_place() {
    let new =
        file("new.md", format!("# Plan\n\nSoon.\n\n# Findings\n\n{BEFORE} Moles have dug into the bank. {AFTER}"));
    let mark = carried(&format!("{BEFORE} Moles have [dug into] the bank. {AFTER}"), &new);
    assert_eq!(outcome(&*mark), "moved: dug into");
    assert_eq!(context(&*mark, "Placement", "Section Line"), "Findings | 7");
    assert_eq!(
        mark.anchor().reason(),
        Some("the text was at startChar=69 endChar=77 and is now at startChar=96 endChar=104")
    );
}

#[test]
fn a_reworded_passage_is_changed() {
    for (old, new, excerpt) in [
        ("[Moles have dug deep into the seaward bank.]", "Rabbits have dug into the seaward bank twice.", None),
        (
            "[Moles have dug into the seaward bank.]",
            "It rained. Moles have dug into the inner bank. It froze.",
            Some("Moles have dug into the inner bank."),
        ),
        (
            "Their count [proves] that the bank is unsafe.",
            "Their count suggests that the bank is unsafe.",
            Some("suggests"),
        ),
        ("They saw [one mole] on the bank.", "They saw one molehill on the bank.", Some("one molehill")),
        ("They organi[s]ed a watch.", "They organized a watch.", Some("organized")),
    ] {
        assert_eq!(revised(old, new), format!("changed: {}", excerpt.unwrap_or(new)));
    }
}

#[test]
fn a_close_match_needs_its_prefix_or_suffix() {
    let new =
        file("new.txt", "Lunch was late. Moles have dug deep into the northern bank near the mill. Then it snowed.");
    let mark = carried(&format!("{BEFORE} [Moles have dug deep into the seaward bank near the mill.] {AFTER}"), &new);
    fails(mark.excerpt(), "is like it, but has other text around it");
}

#[test]
fn a_long_close_match_needs_neither_if_it_is_known_to_have_had_no_twin() {
    let old = "Moles have dug deep into the seaward bank between the old mill and the pumping station.";
    let reworded = old.replace("seaward", "northern");
    let new = file("new.txt", format!("Lunch was late. {reworded} Then it snowed."));
    assert_eq!(outcome(&*carried(&format!("{BEFORE} [{old}] {AFTER}"), &new)), format!("changed: {reworded}"));
    let by_hand = new.described(&format!("<Quote prefix='{BEFORE} ' suffix=' {AFTER}'>{old}</Quote>"));
    assert_eq!(outcome(&*by_hand.unwrap()), "lost");
}

#[test]
fn a_twin_does_not_pass_for_a_deleted_passage() {
    let sentence = "Moles have dug deep into the seaward bank near the mill.";
    let summary = |twin: &str| format!("A summary for the parish council. {twin} Money is short this year.\n\n");
    for twin in [sentence.to_owned(), sentence.replace("seaward", "northern")] {
        for marked in [format!("[{sentence}]"), sentence.replace("dug deep", "[dug deep]")] {
            let old = format!("{}{BEFORE} {marked} {AFTER}", summary(&twin));
            let revised = |rest: &str| file("new.txt", format!("Notes. {}Lunch was late. {rest}", summary(&twin)));
            fails(carried(&old, &revised("")).excerpt(), "the quote");
            let kept = revised(&format!("{sentence} {AFTER}"));
            assert_eq!(context(&*carried(&old, &kept), "Placement", "Line"), "3", "{old}");
        }
    }
}

#[test]
fn a_twin_does_not_inherit_the_surroundings_of_its_deleted_neighbour() {
    let twin = "The northern gang laid ten yards of stone along the foot of the bank.";
    let old = format!("The southern gang laid [ten yards of stone] along the foot of the bank. {twin}");
    assert_eq!(revised(&old, twin), "lost");
}

#[test]
fn the_prefix_and_suffix_grow_until_they_tell_copies_apart() {
    let notice = format!("{BEFORE} Moles have dug into the bank. {AFTER}");
    let [north, south] = ["Report on the northern polder, by its reeve.", "What the miller saw south of the church."];
    let old = format!("{north} {notice}\n{south} {}", notice.replace("Moles", "[Moles]"));
    let swapped = file("new.txt", format!("Notes\n{south} {notice}\n{north} {notice}"));
    assert_eq!(context(&*carried(&old, &swapped), "Placement", "Line"), "2");
    assert_eq!(outcome(&*carried(&old, &file("new.txt", format!("{north} {notice}")))), "lost");
}

#[test]
fn a_record_of_twins_that_cannot_be_read_is_refused() {
    let notes = file("notes.txt", "Moles have dug into the bank.");
    for repeats in ["", "some", "9-3", "1-2-3", "-4"] {
        fails(notes.described(&format!("<Quote repeats='{repeats}'>Moles</Quote>")), "should be `none` or ranges");
    }
    assert_eq!(outcome(&*notes.described("<Quote repeats='70-900'>Moles</Quote>").unwrap()), "ok: Moles");
}

#[test]
fn a_short_quote_does_not_drift_onto_a_look_alike() {
    for (old, new) in [
        // The one other occurrence has other surroundings.
        (
            "They found [the bank] riddled with holes. A loan from the bank paid for it.",
            "A loan from the bank paid for it.",
        ),
        // The next sentence has moved up, so the address and the prefix hold as well.
        ("[The] holes were filled with clay. The cost was small.", "The cost was small."),
        ("The [holes] were filled with clay. The holes in the budget remain.", "The holes in the budget remain."),
        ("A stray [cat] was living in the pump house. That category is new.", "That category is new."),
        // So has a sentence that is much like it.
        (
            "[The first gang laid ten yards of stone.] The second gang laid six yards of stone.",
            "The second gang laid six yards of stone.",
        ),
        ("[Moles have dug into the seaward bank.]", "Lunch was served in the barn at noon."),
    ] {
        assert_eq!(revised(old, new), "lost", "{old}");
    }
}

#[test]
fn the_address_does_not_outweigh_the_surroundings() {
    let new = file("new.txt", "Ask the bank for a loan this year. Moles dug the bank away below the old mill.");
    let mark = new.described(
        "<Subdoc startChar='8' endChar='12'/><Quote prefix='Moles dug the ' suffix=' away below'>bank</Quote>",
    );
    assert_eq!(context(&*mark.unwrap(), "Placement", "Order"), "49");
}

#[test]
fn two_equally_good_matches_are_lost_unless_the_address_holds() {
    let text = format!("{BEFORE} Moles have dug into the bank. {AFTER}\n");
    let old = text.replace("Moles", "[Moles]");
    assert_eq!(outcome(&*carried(&old, &file("new.txt", text.repeat(2)))), "ok: Moles");
    fails(carried(&old, &file("new.txt", format!("Notes\n{text}{text}"))).excerpt(), "fits 2 places equally well");
}

#[test]
fn a_sentence_reworded_in_place_is_not_its_twin_in_the_summary() {
    let twin = "Moles have dug deep into the seaward bank near the mill.";
    let new =
        file("new.txt", format!("Summary. {twin} That is all.\n\n{BEFORE} {} {AFTER}", twin.replace("deep", "far")));
    let mark = carried(&format!("{BEFORE} [{twin}] {AFTER}"), &new);
    assert_eq!(outcome(&*mark), "changed: Moles have dug far into the seaward bank near the mill.");
}

#[test]
fn typesetting_and_word_splitting_make_no_difference() {
    let old = "Their [first field practices] were well-known.";
    assert_eq!(revised(old, "So. Their ﬁrst ﬁeld prac-\ntices were well known."), "moved: ﬁrst ﬁeld prac-\ntices");
    assert_eq!(revised(old, "So. Theirfirstfieldpracticeswere wellknown."), "moved: firstfieldpractices");
    assert_eq!(revised("Their [prac- tices] were old.", "So. Their practices were old."), "moved: practices");
}

#[test]
fn parts_of_words_and_the_neighbours_of_a_caret_are_followed() {
    assert_eq!(revised("The bank is [un]safe at the mill.", "Alas. The bank is unsafe at the mill."), "moved: un");
    assert_eq!(
        revised(
            "Alas. Only one truly and thoroughly and properly well[-]kept bank stands.",
            "Only one truly and thoroughly and properly well-kept bank stands."
        ),
        "moved: -"
    );
    assert_eq!(revised("The [pre-]war bank stands.", "Alas. The pre-war bank stands."), "moved: pre-");
    // The author has made the insertion that the caret asked for.
    assert_eq!(revised("Moles dug into th[e] bank.", "Moles dug into the soft seaward bank."), "ok: e");
    assert_eq!(revised("Moles dug [into] the bank.", "Alas. Moles dug into and under the bank."), "moved: into");
}

#[test]
fn scripts_without_spaces_are_followed() {
    let old = "三月に管理人が堤防の全体を歩いて調べた。[海側の土手にはモグラの穴が多く見つかった。]東の水門は洪水の後だれも見ていない。";
    let new = |from, to| file("new.txt", format!("報告。{}", old.replace(['[', ']'], "").replace(from, to)));
    assert_eq!(outcome(&*carried(old, &new("三月", "四月"))), "moved: 海側の土手にはモグラの穴が多く見つかった。");
    assert_eq!(outcome(&*carried(old, &new("多く", "三つ"))), "changed: 海側の土手にはモグラの穴が三つ見つかった。");
}

#[test]
fn every_kind_of_running_text_is_followed() {
    let sentence = "Moles have dug into the bank.";
    let paragraphs = ["New.", BEFORE, sentence, AFTER];
    for new in [
        file("new.docx", docx(&paragraphs.map(|text| format!("<p><r><t>{text}</t></r></p>")).concat(), &[])),
        file("new.pptx", pptx(&[text_shape("Title", &["Dykes"]), text_shape("Body", &paragraphs)])),
        file("new.html", format!("<!DOCTYPE html><p>{}", paragraphs.join("<p>"))),
    ] {
        let old = format!("{BEFORE} Moles have [dug into] the bank. {AFTER}");
        assert_eq!(outcome(&*carried(&old, &new)), "moved: dug into", "{}", new.location);
        let quoted = "<Quote prefix='in March. Moles have ' suffix=' the bank.'>dug into</Quote>";
        assert_eq!(
            context(&*new.described(quoted).unwrap(), "Surroundings", "Before After"),
            "Moles have  |  the bank."
        );
    }
}

#[test]
fn a_slip_in_the_address_is_not_taken_for_another_format() {
    let notes = file("notes.txt", "Moles have dug into the seaward bank near the mill.");
    let quote = "<Quote>Moles have dug into the seaward bank</Quote>";
    fails(notes.described(&format!("<Subdoc startchar='0'/>{quote}")).unwrap().excerpt(), "did you mean `startChar`?");
    assert!(outcome(&*notes.described(&format!("<Subdoc page='9'/>{quote}")).unwrap()).starts_with("moved"));
}

#[test]
fn an_xpointer_follows_its_quote() {
    let spec = file(
        "spec.xml",
        "<s><p>Scope.</p><p>Gauges are read at six every day.</p><p>Logs are kept for a year. Then burnt.</p></s>",
    );
    let mark = |quote: &str| {
        let pointer = format!("<pointer>{}#element(/1/1)</pointer>", spec.location.as_str());
        let text = format!("<sixml:Descriptor xsi:type='sixml:XPointer'>{pointer}{quote}</sixml:Descriptor>");
        outcome(
            &*spec.sources.xpointer_factory().create(OwnedDescriptor::parse(&text).unwrap().as_descriptor()).unwrap(),
        )
    };
    assert_eq!(mark("<Quote>Scope.</Quote>"), "ok: Scope.");
    assert_eq!(mark("<Quote>Gauges are read at six every day.</Quote>"), "moved: Gauges are read at six every day.");
    assert_eq!(mark("<Quote>Logs are kept for a year.</Quote>"), "changed: Logs are kept for a year. Then burnt.");
    let reworded = "<Quote prefix='Scope. ' suffix=' Logs are kept for'>Gauges are read at nine every day.</Quote>";
    assert_eq!(mark(reworded), "changed: Gauges are read at six every day.");
    assert_eq!(mark("<Quote>Pumps are greased weekly.</Quote>"), "lost");
}

#[test]
fn a_mark_is_followed_again_when_its_source_is_read_afresh() {
    let folder = Folder::new(Sources::new);
    let text = format!("{BEFORE} Moles have dug into the bank. {AFTER}");
    let mark = folder.add("notes.txt", &text).mark_on("Moles");
    assert_eq!(outcome(&*mark), "ok: Moles");
    folder.add("notes.txt", format!("Notes. {text}"));
    folder.sources.forget_all();
    assert_eq!(outcome(&*mark), "moved: Moles");
}

#[test]
fn surroundings_stay_within_the_paragraph() {
    let notes =
        file("notes.md", "# What we found\nFor twelve weeks the level\nfell by a hand\n\n- each day\n- each night\n");
    let around = |phrase| context(&*notes.mark_on(phrase), "Surroundings", "Before After");
    assert_eq!(around("the level"), "For twelve weeks  |  fell by a hand");
    assert_eq!(around("each day"), "-  | -");
}

#[test]
fn only_some_agents_may_select_nodes() {
    let factory = Folder::new(Sources::new).sources.sparce_factory();
    for (agent, may) in [("OfficeAgents.MSWord", false), ("WebAgents.HTML", true), ("", true)] {
        let text = format!("<sixml:Descriptor xsi:type='sixml:SPARCE'><Agent>{agent}</Agent></sixml:Descriptor>");
        assert_eq!(factory.may_select_nodes(OwnedDescriptor::parse(&text).unwrap().as_descriptor()), may);
    }
}
