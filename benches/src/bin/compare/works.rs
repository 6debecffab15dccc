//! What is compared, and the project's targets for it.

use sixml_benches::Workload;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// The workload's `report.xsl`.
    Report,
    Count,
    /// docbook-xsl's single HTML page.
    Html,
    /// The page of one comment.
    Lookup,
}

pub struct Work {
    pub title: &'static str,
    pub workload: Workload,
    pub task: Task,
    /// A peer, and how many times as fast sixml should be: at least, and then if it can.
    pub targets: &'static [(&'static str, Option<f64>, f64)],
    pub megabytes: Option<f64>,
}

pub const WORKS: [Work; 7] = [
    Work {
        title: "reviews: report",
        workload: Workload::Reviews,
        task: Task::Report,
        targets: &[("script", Some(5.0), 10.0)],
        megabytes: Some(100.0),
    },
    Work {
        title: "reviews: one comment's page",
        workload: Workload::Reviews,
        task: Task::Lookup,
        targets: &[("xmllint --noout", Some(1.0), 2.0)],
        megabytes: None,
    },
    Work {
        title: "embedded-fonts: report",
        workload: Workload::EmbeddedFonts,
        task: Task::Report,
        targets: &[("script", Some(5.0), 10.0)],
        megabytes: Some(100.0),
    },
    Work {
        title: "events: report",
        workload: Workload::Events,
        task: Task::Report,
        targets: &[("script", Some(3.0), 5.0)],
        megabytes: Some(300.0),
    },
    Work {
        title: "auction: count",
        workload: Workload::Auction,
        task: Task::Count,
        targets: &[("xmllint", Some(3.0), 3.0), ("pugixml", None, 1.0)],
        megabytes: Some(300.0),
    },
    Work {
        title: "auction: report",
        workload: Workload::Auction,
        task: Task::Report,
        targets: &[("xsltproc", Some(4.0), 6.0)],
        megabytes: None,
    },
    Work {
        title: "docbook: HTML",
        workload: Workload::DocBook,
        task: Task::Html,
        targets: &[("xsltproc", Some(1.5), 3.0)],
        megabytes: None,
    },
];
