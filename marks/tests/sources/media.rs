use crate::folder::{context, file};

/// Silence, 8,000 samples of one byte a second, with a title and an artist.
pub fn wav(seconds: usize) -> Vec<u8> {
    let chunk = |name: &[u8], content: &[u8]| [name, &(content.len() as u32).to_le_bytes(), content].concat();
    let format = [&[1, 0, 1, 0][..], &8000_u32.to_le_bytes(), &8000_u32.to_le_bytes(), &[1, 0, 8, 0]].concat();
    let tags = [b"INFO".to_vec(), chunk(b"INAM", b"Hearing\0"), chunk(b"IART", b"Clerk\0")].concat();
    let chunks = [chunk(b"fmt ", &format), chunk(b"LIST", &tags), chunk(b"data", &vec![128; 8000 * seconds])];
    chunk(b"RIFF", &[b"WAVE".to_vec(), chunks.concat()].concat())
}

#[test]
fn a_clip_has_no_excerpt_but_context() {
    let recording = file("a.bin", wav(70));
    let clip = recording.mark("start=12 end=20.5");
    assert_eq!(clip.excerpt().unwrap(), "");
    assert_eq!(context(&*clip, "Placement", "Start Duration Order"), "12 | 8.5 | 12");
    assert_eq!(context(&*clip, "Source", "Type Title Author"), "audio/wav | Hearing | Clerk");
    assert!(context(&*clip, "Source", "Link").ends_with("a.bin#t=12,20.5"));
    assert_eq!(context(&*recording.mark("start=1:05"), "Placement", "Start Duration"), "65 | 5");
    assert_eq!(context(&*recording.mark(""), "Placement", "Start Duration"), "0 | 70");
}

#[test]
fn times_are_checked() {
    let recording = file("a.wav", wav(3));
    recording.refuses("start=1 end=4", "lasts 3 seconds");
    recording.refuses("start=2 end=1", "comes before");
    for time in ["-1", "NaN", "inf", "soon", "1,5"] {
        recording.refuses(&format!("start={time}"), "is not a time");
    }
}

#[test]
fn a_container_that_gives_no_length_takes_marks_all_the_same() {
    let video = file("a.avi", b"RIFF\x04\0\0\0AVI ");
    assert_eq!(context(&*video.mark("start=3 end=9"), "Placement", "Start Duration"), "3 | 6");
    assert_eq!(context(&*video.mark("start=3"), "Placement", "Start Duration"), "3 | -");
}
