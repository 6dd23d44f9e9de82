//! `findcurves store`: status, verify, merge and export.

use std::path::{Path, PathBuf};

use findcurves::{ExportRequest, Levels, MergeRequest, Result, StatusRequest, VerifyRequest};
use serde::Serialize;

use crate::cli::output::format::Format;
use crate::cli::output::text::{counted, wrapped};
use crate::cli::session::{Run, Session};

/// Look after the file that keeps finished levels
#[derive(clap::Args)]
#[command(after_help = "Example:\n  findcurves store status")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Show which ranges of conductors are complete
    #[command(after_help = "Example:\n  findcurves store status")]
    Status,
    /// Check the stored results by other means, and name each level that fails
    #[command(after_help = "Examples:
  findcurves 11..100 --format count --store small.db
  findcurves store verify --store small.db")]
    Verify {
        /// Also compute each level again, and match its curves to newforms up to Sturm's bound
        #[arg(long)]
        deep: bool,
        /// Remove the levels that fail, so that they are computed again when next needed
        #[arg(long)]
        repair: bool,
    },
    /// Copy into the store the levels of other stores, and report gaps and conflicts
    #[command(after_help = "Examples:
  findcurves 1..100 --shard 1/2 --format count --store 1.db
  findcurves 1..100 --shard 2/2 --format count --store 2.db
  findcurves store merge 1.db 2.db --expect 1..100 --store whole.db")]
    Merge {
        /// The stores to copy from
        #[arg(required = true, value_name = "STORE")]
        sources: Vec<PathBuf>,
        /// Fail unless all these levels are then complete
        #[arg(long, value_name = "LEVELS")]
        expect: Option<Levels>,
    },
    /// Write the stored curves as Sage's Cremona database, or as the files of Cremona's tables
    #[command(after_help = "Examples:
  findcurves 11..100 --format count --store small.db
  findcurves store export cremona.db --store small.db
  findcurves store export ecdata/ --store small.db")]
    Export {
        /// A file with an extension, for the database, or a folder, for the files
        path: PathBuf,
    },
}

impl Run for Arguments {
    fn formats() -> &'static [Format] {
        &[Format::Table, Format::Json]
    }

    fn run(&self, session: &Session) -> Result<()> {
        match &self.action {
            Action::Status => status(session),
            Action::Verify { deep, repair } => verify(session, *deep, *repair),
            Action::Merge { sources, expect } => merge(session, sources, expect.as_ref()),
            Action::Export { path } => export(session, path),
        }
    }
}

/// Prints a value as JSON, or these lines for people.
fn report(session: &Session, value: impl Serialize, lines: &[String]) -> Result<()> {
    match session.format {
        Format::Json => session.json([value]),
        _ => session.text(&lines.iter().map(|line| wrapped(line)).collect::<String>()),
    }
}

fn or_none(levels: &Levels) -> String {
    if levels.is_empty() { "none".into() } else { levels.to_string() }
}

fn coverage(complete: &Levels, probable: &Levels, gaps: &Levels) -> Vec<String> {
    let mut lines = vec![format!("complete: {}", or_none(complete))];
    lines.extend((!probable.is_empty()).then(|| format!("probably complete: {probable}")));
    lines.push(format!("gaps: {}", or_none(gaps)));
    lines
}

fn status(session: &Session) -> Result<()> {
    let status = StatusRequest::new().run(&session.context)?;
    let size = match status.bytes {
        0 => "not made yet".into(),
        bytes => format!("format {}, {:.1} MB", status.format_version, bytes as f64 / 1e6),
    };
    let mut lines = vec![format!("store: {} ({size})", status.path.display())];
    lines.extend(coverage(&status.complete, &status.probable, &status.gaps));
    lines.push(format!("levels with newforms only: {}", status.newforms_only.len()));
    report(session, status, &lines)
}

fn verify(session: &Session, deep: bool, repair: bool) -> Result<()> {
    let mut request = VerifyRequest::new();
    request.deep = deep;
    request.repair = repair;

    let check = request.run_reporting(&session.context, |fault| {
        report(session, fault, &[format!("level {} fails: {}", fault.level, fault.fault)])
    })?;
    let checked = counted(check.checked as usize, "level", "levels");
    let mut summary = format!("{checked} checked, {} failed", check.failed.len());
    if check.stray_rows > 0 {
        summary += &format!(", {} of no level", counted(check.stray_rows as usize, "row", "rows"));
    }
    summary += if check.is_repaired { "; removed them." } else { "." };
    report(session, &check, &[summary])?;
    check.outcome()
}

fn merge(session: &Session, sources: &[PathBuf], expect: Option<&Levels>) -> Result<()> {
    let mut request = MergeRequest::new(sources);
    request.expect = expect.cloned();

    let merge = request.run_reporting(&session.context, |source| {
        let name = source.source.display();
        let mut lines = vec![format!("{name}: added {}", or_none(&source.added))];
        for (fault, levels) in [("conflicts", &source.conflicts), ("damage", &source.damaged)] {
            if !levels.is_empty() {
                lines.push(format!("{name}: {fault} at {levels}, not copied"));
            }
        }
        report(session, source, &lines)
    })?;
    report(session, &merge, &coverage(&merge.complete, &merge.probable, &merge.gaps))?;
    merge.outcome()
}

fn export(session: &Session, path: &Path) -> Result<()> {
    let export = ExportRequest::new(path).run(&session.context)?;
    let line = format!("conductors written to {}: {}", path.display(), or_none(&export.complete));
    report(session, export, &[line])
}
