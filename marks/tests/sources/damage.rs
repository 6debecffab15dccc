//! Cut and corrupted sources give an answer or an error that names them, never a crash or a hang.

use sixml_marks::Sources;

use crate::folder::Folder;
use crate::packages::{docx, pptx, text_shape};

#[test]
fn damage_is_one_sources_error() {
    let mut samples: Vec<_> = crate::workbook::SURVEYS.iter().map(|(name, bytes)| (*name, bytes.to_vec())).collect();
    samples.extend([
        ("a.docx", docx("<p><r><t>Some text</t></r></p>", &[])),
        ("a.pptx", pptx(&[text_shape("Title", &["Some text"])])),
        ("a.html", crate::html::PAGE.into()),
        ("a.wav", crate::media::wav(1)[..200].to_vec()),
    ]);
    let folder = Folder::new(Sources::new);
    let mut errors = 0;
    for (name, sound) in samples {
        for offset in (1..sound.len()).step_by(sound.len() / 40) {
            let mut flipped = sound.clone();
            flipped[offset] ^= 0xFF;
            for damaged in [&sound[..offset], &flipped] {
                folder.sources.forget_all();
                if let Err(error) = folder.add(name, damaged).mark("").excerpt() {
                    assert!(error.to_string().contains(name), "{error}");
                    errors += 1;
                }
            }
        }
    }
    assert!(errors > 200, "only {errors} of the damaged files were noticed");
}
