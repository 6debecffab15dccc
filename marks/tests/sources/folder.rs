//! A temporary folder of sources, and marks into them.

use sixml_dom::{ContextBuilder, Mark, MarkError, MarkFactory, OwnedDescriptor};
use sixml_marks::{Address, Reader, Sources};
use sixml_xml::{Location, Policy};
use tempfile::TempDir;

pub struct Folder {
    folder: TempDir,
    pub sources: Sources,
}

impl Folder {
    pub fn new(sources: impl FnOnce(Policy) -> Sources) -> Self {
        let folder = tempfile::tempdir().unwrap();
        Folder { sources: sources(Policy::closed().allow_folder(folder.path())), folder }
    }

    pub fn add(&self, name: &str, bytes: impl AsRef<[u8]>) -> File {
        std::fs::write(self.folder.path().join(name), bytes).unwrap();
        self.file(name)
    }

    pub fn file(&self, name: &str) -> File {
        let location = Location::from_path(self.folder.path().join(name)).unwrap();
        File { sources: self.sources.clone(), location, _folder: None }
    }
}

pub struct File {
    pub sources: Sources,
    pub location: Location,
    _folder: Option<Folder>,
}

/// A source in a folder of its own.
pub fn file(name: &str, bytes: impl AsRef<[u8]>) -> File {
    file_under(|policy| policy, name, bytes)
}

pub fn file_under(policy: impl FnOnce(Policy) -> Policy, name: &str, bytes: impl AsRef<[u8]>) -> File {
    let folder = Folder::new(|own| Sources::new(policy(own)));
    let file = folder.add(name, bytes);
    File { _folder: Some(folder), ..file }
}

impl File {
    pub fn reader(&self) -> Reader {
        self.sources.reader(&self.location, None).unwrap()
    }

    /// The mark of a SPARCE descriptor that has these parts besides `Doc`.
    pub fn described(&self, parts: &str) -> Result<Box<dyn Mark>, MarkError> {
        let location = self.location.as_str();
        let text =
            format!("<sixml:Descriptor xsi:type='sixml:SPARCE'><Doc location='{location}'/>{parts}</sixml:Descriptor>");
        self.sources.sparce_factory().create(OwnedDescriptor::parse(&text).unwrap().as_descriptor())
    }

    pub fn mark(&self, address: &str) -> Box<dyn Mark> {
        let address: Address = address.parse().unwrap();
        let descriptor = OwnedDescriptor::sparce(self.location.as_str(), &address.iter().collect::<Vec<_>>()).unwrap();
        self.sources.sparce_factory().create(descriptor.as_descriptor()).unwrap()
    }

    /// A mark on the one place where `phrase` stands.
    #[track_caller]
    pub fn mark_on(&self, phrase: &str) -> Box<dyn Mark> {
        let places = self.reader().find(phrase).unwrap();
        assert_eq!(places.len(), 1, "places of {phrase}");
        let descriptor = places[0].descriptor(self.location.as_str()).unwrap();
        self.sources.sparce_factory().create(descriptor.as_descriptor()).unwrap()
    }

    pub fn pointer(&self, pointer: &str) -> Result<Box<dyn Mark>, MarkError> {
        let descriptor = OwnedDescriptor::xpointer(&format!("{}#{pointer}", self.location.as_str())).unwrap();
        self.sources.xpointer_factory().create(descriptor.as_descriptor())
    }

    #[track_caller]
    pub fn excerpt(&self, address: &str) -> String {
        self.mark(address).excerpt().unwrap()
    }

    #[track_caller]
    pub fn refuses(&self, address: &str, cause: &str) {
        fails(self.mark(address).excerpt(), cause);
    }
}

#[track_caller]
pub fn fails<T>(outcome: Result<T, MarkError>, cause: &str) {
    let error = outcome.err().unwrap_or_else(|| panic!("no error, where one with `{cause}` was due")).to_string();
    assert!(error.contains(cause), "`{cause}` is not in: {error}");
}

/// The values of some elements of one kind, with ` | ` between them and `-` for those that are absent.
#[track_caller]
pub fn context(mark: &dyn Mark, kind: &str, names: &str) -> String {
    let mut context = ContextBuilder::new();
    mark.context(kind, &mut context).unwrap();
    names.split(' ').map(|name| context.get(name).unwrap_or("-")).collect::<Vec<_>>().join(" | ")
}
