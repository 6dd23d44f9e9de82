//! The library's advice, in the command's words.

use findcurves::{Advice, Setting};

pub(super) fn as_flag(Advice { setting, value, .. }: Advice) -> String {
    let flag = format!("--{}", setting.name().replace('_', "-"));
    match (setting, value.as_deref()) {
        (Setting::CurveJob | Setting::NewformsJob | Setting::OrbitsJob, _) => {
            format!("`findcurves {}`", setting.name())
        }
        (Setting::Repair, _) => format!("`findcurves store verify {flag}`"),
        (Setting::Store, Some("false")) => "--no-store".into(),
        (_, None | Some("true")) => flag,
        (_, Some(value)) => format!("{flag} {value}"),
    }
}
