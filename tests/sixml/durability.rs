//! Neither a kill, nor a full disk, nor a damaged source loses anything else.

use crate::folder::{Folder, NAMESPACES, sparce};

#[cfg(unix)]
mod writing {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::{Command, Output};

    use crate::folder::Folder;

    /// Each way of replacing `review.xml`.
    const REWRITES: [&[&str]; 4] = [
        &["expand", "copy.xml", "-o", "review.xml"],
        &["reanchor", "review.xml", "--in-place", "--map-location", "draft.pdf=draft2.pdf"],
        &["mark", "draft.pdf", "--at", "page=1", "--into", "review.xml", "--comment", "Why?"],
        &["import", "draft-a.pdf", "--into", "review.xml"],
    ];

    fn review() -> Folder {
        let folder = Folder::of_sample("review");
        folder.write("copy.xml", folder.read("review.xml"));
        folder.write("draft-a.pdf", fs::read("samples/review/returned/draft-a.pdf").unwrap());
        fs::set_permissions(folder.path("review.xml"), Permissions::from_mode(0o640)).unwrap();
        folder
    }

    fn run_after(folder: &Folder, script: &str, arguments: &[&str]) -> Output {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!(r#"{script}; exec "$@""#), "sh", env!("CARGO_BIN_EXE_sixml")]);
        shell.args(arguments).current_dir(folder.path("")).output().unwrap()
    }

    /// The content and the permissions of the review.
    fn state(folder: &Folder) -> (String, u32) {
        (folder.read("review.xml"), folder.path("review.xml").metadata().unwrap().permissions().mode() & 0o777)
    }

    #[test]
    fn a_full_disk_or_a_kill_in_mid_write_leaves_the_old_file_and_success_its_permissions() {
        for rewrite in REWRITES {
            let folder = review();
            let files = || fs::read_dir(folder.path("")).unwrap().count();
            let before = (state(&folder), files());

            let full = run_after(&folder, "trap '' XFSZ; ulimit -f 1", rewrite);
            assert!(String::from_utf8_lossy(&full.stderr).contains("cannot write review.xml"), "{full:?}");
            assert_eq!((full.status.code(), &(state(&folder), files())), (Some(2), &before));

            // The same limit, with its signal left alone, kills the process after its first block.
            let killed = run_after(&folder, "ulimit -c 0; ulimit -f 1", rewrite);
            assert_eq!((killed.status.code(), &state(&folder)), (None, &before.0));

            folder.ok(rewrite);
            assert!(state(&folder).0 != before.0.0 && state(&folder).1 == 0o640, "{rewrite:?}");
        }
    }

    #[test]
    fn a_link_stays_a_link_and_a_read_only_file_stays_as_it_is() {
        let folder = Folder::new();
        folder.write("a.xml", "<r/>").write("kept.txt", "before");
        symlink("kept.txt", folder.path("link.txt")).unwrap();
        folder.ok(&["query", "1", "a.xml", "-o", "link.txt"]);
        assert!(folder.path("link.txt").is_symlink() && folder.read("kept.txt") == "1\n");
        fs::set_permissions(folder.path("kept.txt"), Permissions::from_mode(0o444)).unwrap();
        folder.fails(&["query", "2", "a.xml", "-o", "kept.txt"], &["permission denied"]);
        assert_eq!(folder.read("kept.txt"), "1\n");
    }

    #[test]
    fn the_file_behind_standard_output_is_added_to_and_not_replaced() {
        let folder = Folder::new();
        folder.write("a.xml", "<r/>").write("log.txt", "before\n");
        run_after(&folder, "exec >>log.txt", &["query", "1", "a.xml", "-o", "/dev/stdout"]);
        assert_eq!(folder.read("log.txt"), "before\n1\n");
    }
}

#[test]
fn each_damaged_source_among_many_is_one_mark() {
    let samples = [
        "samples/review/returned/draft-a.pdf",
        "samples/review/returned/summary-d.docx",
        "samples/review/guidelines.xhtml",
        "samples/figures/study.pdf",
        "samples/figures/budget.xlsx",
        "samples/map/depots.html",
        "samples/map/stops.csv",
        "marks/tests/sources/files/survey.xls",
        "marks/tests/sources/files/survey.ods",
    ];
    const COPIES: usize = 8;
    let (folder, mut marks, mut seed) = (Folder::new(), String::new(), 1_u64);
    let mut below = |bound: usize| {
        seed = seed * 48_271 % 0x7FFF_FFFF;
        seed as usize % bound
    };
    for sample in samples {
        let (sound, name) = (std::fs::read(sample).unwrap(), sample.rsplit('/').next().unwrap());
        for copy in 0..COPIES {
            let mut bytes = sound.clone();
            match copy {
                0 => {}
                1..=3 => bytes.truncate(below(sound.len())),
                _ => (0..copy * copy).for_each(|_| bytes[below(sound.len())] ^= 1 << below(8)),
            }
            let name = format!("{copy}-{name}");
            folder.write(&name, bytes);
            marks += &format!("<Comment><sixml:EMark>{}</sixml:EMark></Comment>\n", sparce(&name, ""));
            if copy > 0 && sample.contains("returned") {
                let run = folder.run(&["import", &name]);
                assert!(matches!(run.status, 0 | 2) && run.err.contains(&name), "{run:?}");
            }
        }
    }
    let run = folder
        .write("a.xml", format!("<Review {NAMESPACES}>{marks}</Review>"))
        .run(&["check", "a.xml", "--format", "json"]);
    let states: Vec<serde_json::Value> = serde_json::from_str(&run.out).unwrap();
    assert_eq!((run.status, states.len()), (1, samples.len() * COPIES));
    assert!(states.iter().step_by(COPIES).all(|sound| sound["state"] == "ok"));
    let lost: Vec<_> = states.iter().filter(|mark| mark["state"] == "lost").collect();
    assert!(lost.len() > 20, "only {} were noticed", lost.len());
    assert!(lost.iter().all(|mark| mark["reason"].as_str().unwrap().contains(mark["location"].as_str().unwrap())));
    assert!(folder.run(&["report", "a.xml"]).err.contains(&format!("{} lost marks", lost.len())));
}

#[test]
fn an_export_says_when_its_copy_lacks_part_of_the_original() {
    let folder = Folder::of_sample("review");
    let export = || folder.run(&["export", "review.xml", "--format", "pdf", "-o", "copies"]);
    assert!(!export().err.contains("damaged"));
    let mut pdf = std::fs::read(folder.path("draft.pdf")).unwrap();
    let key = pdf.windows(9).position(|window| window == b"/Producer").unwrap();
    pdf[key] = b')';
    folder.write("draft.pdf", pdf);
    let run = export();
    assert!(run.status == 0 && run.err.contains("draft.pdf are damaged"), "{run:?}");
}
