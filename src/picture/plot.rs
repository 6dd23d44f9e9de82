//! The file of a picture.

use std::path::PathBuf;
use std::sync::mpsc::Sender;

use super::chart::Chart;
use super::graph::Graph;
use crate::resources::draft::write_whole;
use crate::{Error, Result};

/// What a job has to show.
pub(crate) enum Picture {
    /// One above another.
    Charts(Vec<Chart>),
    Graph(Graph),
}

/// The file to which a job will write its picture, when it ends. It needs the feature `plot`.
#[derive(Debug, Clone)]
pub struct Plot {
    target: Target,
    has_titles: bool,
    encode: fn(&Picture, bool) -> Vec<u8>,
}

#[derive(Debug, Clone)]
enum Target {
    File(PathBuf),
    Channel(Sender<Vec<u8>>),
}

#[cfg(feature = "plot")]
impl Picture {
    pub(crate) fn svg(&self, has_titles: bool) -> Vec<u8> {
        self.draw(has_titles).svg()
    }
}

impl Plot {
    /// SVG, PDF or PNG, by the extension. A name that could not be written at the end of the job is
    /// refused now. No file is made or changed.
    #[cfg(feature = "plot")]
    pub fn new(path: impl Into<PathBuf>) -> Result<Self> {
        let path: PathBuf = path.into();
        let refusal = |cause: &dyn std::fmt::Display| {
            Error::Input(format!("cannot write the picture {}: {cause}", path.display()))
        };
        let name = path.as_os_str().to_string_lossy().to_lowercase();
        let encode: fn(&Picture, bool) -> Vec<u8> = match name.rsplit_once('.') {
            Some((_, "svg")) => Picture::svg,
            Some((_, "pdf")) => |picture, has_titles| picture.draw(has_titles).pdf(),
            Some((_, "png")) => |picture, has_titles| picture.draw(has_titles).png(),
            _ => return Err(refusal(&"its name must end in .svg, .pdf or .png")),
        };
        if path.metadata().is_ok_and(|file| !file.is_file()) {
            return Err(refusal(&"it exists, and is not a file"));
        }
        if !path.exists() {
            let trial = std::fs::File::create_new(&path).and_then(|_| std::fs::remove_file(&path));
            trial.map_err(|error| refusal(&error))?;
        }
        crate::resources::draft::Draft::new(&path).map_err(|error| refusal(&error))?;
        Ok(Self { target: Target::File(path), has_titles: true, encode })
    }

    /// SVG, which is sent and not written.
    #[cfg(feature = "plot")]
    pub(crate) fn sent_to(sender: Sender<Vec<u8>>) -> Self {
        Self { target: Target::Channel(sender), has_titles: true, encode: Picture::svg }
    }

    /// Leaves the titles out, for a figure that has a caption. What a result assumes is still said.
    #[must_use]
    pub fn without_title(self) -> Self {
        Self { has_titles: false, ..self }
    }

    pub(crate) fn save(&self, picture: &Picture) -> Result<()> {
        let bytes = (self.encode)(picture, self.has_titles);
        match &self.target {
            Target::File(path) => write_whole(path, &bytes),
            Target::Channel(sender) => sender.send(bytes).map_err(|_| Error::Cancelled),
        }
    }
}
