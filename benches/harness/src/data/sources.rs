//! Programs: real ones from a folder that a variable names, or seeded ones.

use crate::Result;
use std::path::Path;
use std::{env, fs, io};

/// The files of one language.
pub struct Sources {
    /// Their contents.
    pub texts: Vec<String>,
    is_real: bool,
}

impl Sources {
    /// The files with this `extension` under the folder that `variable` names, or else those that `generate` makes.
    pub(super) fn load(variable: &str, extension: &str, generate: impl FnOnce() -> Vec<String>) -> Result<Sources> {
        let Some(folder) = env::var_os(variable).filter(|folder| !folder.is_empty()) else {
            return Ok(Sources { texts: generate(), is_real: false });
        };
        let mut texts = Vec::new();
        collect(folder.as_ref(), extension, &mut texts)
            .map_err(|error| format!("{folder:?} (from {variable}): {error}"))?;
        if texts.is_empty() {
            return Err(format!("{folder:?} (from {variable}) holds no .{extension} file").into());
        }
        texts.sort();
        Ok(Sources { texts, is_real: true })
    }

    /// Their size in all.
    pub fn bytes(&self) -> usize {
        self.texts.iter().map(String::len).sum()
    }

    /// As the name of a case.
    pub fn summary(&self) -> String {
        format!(
            "{} {} files, {} kB",
            self.texts.len(),
            if self.is_real { "real" } else { "generated" },
            self.bytes() / 1000
        )
    }
}

/// Links are passed over, as packages link each file once for every version of a language.
fn collect(folder: &Path, extension: &str, texts: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let (path, kind) = entry.and_then(|entry| Ok((entry.path(), entry.file_type()?)))?;
        if kind.is_dir() {
            collect(&path, extension, texts)?;
        } else if kind.is_file() && path.extension().is_some_and(|own| own == extension) {
            texts.push(String::from_utf8_lossy(&fs::read(path)?).into());
        }
    }
    Ok(())
}
