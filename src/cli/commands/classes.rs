//! `findcurves LEVELS`: the isogeny classes of each level.

use clap::ValueEnum;

use super::Run;
use crate::analytic::periods::PeriodMethod;
use crate::cli::context::Context;
use crate::cli::output::{Format, classes, wrapped};
use crate::cli::range::{Plan, RangeArguments, for_each_level};
use crate::newform::explanation::{Explanation, Step};
use crate::store::catalogue::{CLASSES, Catalogue};
use crate::{Level, Result};

#[derive(clap::Args, Default, PartialEq)]
#[group(id = "classes")]
pub(crate) struct Arguments {
    #[command(flatten)]
    range: RangeArguments,
    /// How periods are found. With this option, stored levels are computed again
    #[arg(long, value_name = "METHOD")]
    periods: Option<Periods>,
    /// Walk through each level step by step, with the time of each stage
    #[arg(long)]
    explain: bool,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
enum Periods {
    /// Whichever is cheapest
    Auto,
    /// Integrals along closed paths
    Direct,
    /// L-values of quadratic twists
    Twisted,
    /// Integrals between unitary cusps
    Unitary,
}

impl Run for Arguments {
    fn formats(&self) -> &'static [Format] {
        Format::value_variants()
    }

    fn run(&self, context: &Context) -> Result<()> {
        let levels = self.range.levels()?;
        let (output, format, explain) = (context.output(), context.format(), self.explain);
        let method = match self.periods {
            None | Some(Periods::Auto) => PeriodMethod::Auto,
            Some(Periods::Direct) => PeriodMethod::Direct,
            Some(Periods::Twisted) => PeriodMethod::Twisted,
            Some(Periods::Unitary) => PeriodMethod::Unitary,
        };
        let afresh = explain || self.periods.is_some();
        let job = move |catalogue: &Catalogue, level| {
            let mut explanation = Explanation::new(explain);
            let classes = match afresh {
                true => catalogue.compute(level, method, &mut explanation)?,
                false => catalogue.classes(level)?,
            };
            Ok((classes, explanation))
        };

        // A store that is refused must be so before anything is printed.
        context.catalogue()?;
        let mut writer = classes::Writer::new(format);
        output.text(&writer.opening())?;
        let plan = Plan { free: (!afresh).then_some(CLASSES), ..Plan::default() };
        for_each_level(context, &levels, plan, job, |level, (classes, explanation)| {
            if explain && format == Format::Table {
                output.text(&walk_through(level, explanation.steps()))?;
            } else if explain {
                output.note(walk_through(level, explanation.steps()).trim_end());
            }
            output.text(&writer.level(level, &classes))
        })?;
        output.text(&writer.closing(&levels))
    }
}

fn walk_through(level: Level, steps: &[Step]) -> String {
    if !level.can_be_conductor() {
        return wrapped(&format!(
            "Level {level} is skipped: a conductor is at least 11, and its exponents are at most 8 \
             at 2, 5 at 3, and 2 at other primes."
        ));
    }
    let mut text = format!("Level {level}, step by step\n\n");
    for (step, number) in steps.iter().zip(1..) {
        text += &wrapped(&format!("{number}. {} ({:.4} s)", step.title, step.seconds));
        text.extend(step.lines.iter().map(|line| wrapped(&format!("   {line}"))));
    }
    text + "\n"
}
