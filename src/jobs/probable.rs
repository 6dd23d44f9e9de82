//! What a job says of the levels that the filter has searched.

use crate::advice::Setting;
use crate::resources::meter::in_words;
use crate::tables::cost::Work;
use crate::{Completeness, Context, Level, Levels, Note, SearchMethod};

/// Says once what the filter leaves open, if it was asked for.
pub(super) fn note_on_request(context: &Context, search: SearchMethod) {
    if search == SearchMethod::Filter {
        let text = "the filter does not prove that a level is complete: its chance of a miss is below 2^-64";
        context.remark(text.into());
    }
}

/// Says that of one level, and what a proof would take, if the filter was the program's choice.
pub(super) fn note_on_level(
    context: &Context,
    search: SearchMethod,
    level: Level,
    completeness: Completeness,
) {
    if search == SearchMethod::Auto && completeness == Completeness::Probable {
        let time = in_words(Work::Newforms(SearchMethod::Ternary).seconds(level));
        context.remark(format!(
            "level {level} is complete but for a chance below 2^-64: {} would prove that, in about \
             {time} of processor time",
            Setting::Search.of("ternary")
        ));
    }
}

/// For output that has no way to mark these levels.
pub(super) fn format_caveat(levels: &Levels) -> Note {
    Note::Warning(format!(
        "the list of conductor {levels} is complete with high probability, and is not proved; this \
         format cannot say so"
    ))
}
