//! The help, and what is made from it.

use crate::sandbox::Sandbox;

/// The help of a command and of all below it, each after the words that call it.
pub fn helps(sandbox: &Sandbox, command: &str) -> Vec<(String, String)> {
    let help = sandbox.text(&format!("{command} --help"));
    let listing = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listing.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names = names.filter_map(|line| line.split_whitespace().next()).filter(|n| *n != "help");
    let mut all: Vec<_> =
        names.flat_map(|name| helps(sandbox, &format!("{command} {name}"))).collect();
    all.push((command.into(), help));
    all
}

#[test]
fn every_command_has_examples_that_run() {
    let helps = helps(&Sandbox::new(), "");
    assert!(helps.iter().any(|(command, _)| command == " store merge"));
    for (command, help) in helps {
        let sandbox = Sandbox::new();
        let examples = help.lines().skip_while(|line| !line.starts_with("Example"));
        let examples: Vec<_> = examples.filter(|line| line.starts_with("  findcurves")).collect();
        assert!(!examples.is_empty(), "findcurves{command} has no example");
        // The site runs until it is stopped, and has its own tests.
        for example in examples.into_iter().filter(|_| command != " serve") {
            let outcome = sandbox.shell(example);
            assert_eq!(outcome.status, Some(0), "{example}: {}", outcome.stderr);
            if !example.contains("--format") && ![" man", " completions"].contains(&&*command) {
                let is_narrow = |line: &str| line.chars().count() <= 100 || !line.contains("  ");
                assert!(outcome.stdout.lines().all(|line| is_narrow(line.trim())), "{example}");
            }
        }
        assert!(help.lines().all(|line| line.chars().count() <= 100), "{help}");
    }
}

#[test]
fn completions_and_the_manual_know_the_commands() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish"] {
        let script = sandbox.text(&format!("completions {shell}"));
        assert!(script.contains("newforms") && script.contains("no-store"), "{shell}");
    }
    assert!(sandbox.text("man").contains(".TH findcurves 1"));
    sandbox.text("man --into man1");
    assert!(sandbox.path("man1/findcurves-store-merge.1").exists());
}

#[test]
fn a_help_lists_only_the_formats_of_its_command() {
    let sandbox = Sandbox::new();
    let formats = |command: &str| {
        let help = sandbox.text(&format!("{command} --help"));
        ["json", "csv", "gp", "aplist", "latex"].map(|name| help.contains(&format!("- {name}:")))
    };
    assert_eq!(formats(""), [true; 5]);
    assert_eq!(formats("newforms"), [true, true, false, true, false]);
    assert_eq!(formats("stark-heegner"), [true, true, true, false, false]);
    assert_eq!(formats("store merge"), [true, false, false, false, false]);
    assert_eq!(sandbox.text("--format count newforms 11"), "11 1\n");
    sandbox.refuses("space 11 --format csv", "it has table, json");
}
